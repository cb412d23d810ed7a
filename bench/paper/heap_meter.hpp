/// The most heap memory that some code holds at once. heap_meter.cpp replaces `operator new`.
#pragma once

#include <cstddef>
#include <functional>

/// In bytes, beyond what was held before. For code that runs on one thread.
std::size_t peak_heap_of(const std::function<void()>& work);

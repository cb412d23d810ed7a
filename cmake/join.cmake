# With MEANCYCLE_JOIN, many small programs are compiled as one source file. Each alone would parse the
# same headers and instantiate the same templates, which is most of the time to build or lint it.
#
# A source with test cases, benchmarks or a main() stands in a namespace of its own, after all that
# it includes. So it must not open another's namespace, nor define a macro for its includes. The names
# of test cases, and the global names of helpers, must differ throughout the project.

option(MEANCYCLE_JOIN "Build the tests, and the examples, as a few large programs" OFF)
if(MINGW)
  set(MEANCYCLE_JOIN OFF)  # Its assembler cannot hold so many section names.
endif()

# Keeps an unchanged file's time, so that nothing is built again.
function(write_if_changed path text)
  file(WRITE ${path}.new "${text}")
  file(COPY_FILE ${path}.new ${path} ONLY_IF_DIFFERENT)
  file(REMOVE ${path}.new)
endfunction()

# The target's sources go into the program `joined`, and it is built only on request.
function(meancycle_join target joined)
  set_property(GLOBAL APPEND PROPERTY ${joined}_members ${target})
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON UNITY_BUILD OFF)
endfunction()

# Sets `text` to the source, with the whole path of each header that lies beside it.
function(read_with_whole_paths source)
  file(READ ${source} text)
  cmake_path(GET source PARENT_PATH folder)
  string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
  foreach(include IN LISTS includes)
    string(REGEX REPLACE ".*\"(.+)\"" "\\1" header "${include}")
    if(EXISTS ${folder}/${header})
      string(REPLACE "${include}" "#include \"${folder}/${header}\"" text "${text}")
    endif()
  endforeach()
  set(text "${text}" PARENT_SCOPE)
endfunction()

# Changes `text`, since only the global main() may end without a return.
function(end_main_with_return)
  string(FIND "${text}" "\nint main(" start)
  string(SUBSTRING "${text}" ${start} -1 rest)
  string(FIND "${rest}" "\n}" length)
  math(EXPR end "${start} + ${length} + 1")
  string(SUBSTRING "${text}" 0 ${end} before)
  string(SUBSTRING "${text}" ${end} -1 after)
  set(text "${before}return 0; ${after}" PARENT_SCOPE)
endfunction()

# Writes `path`, which includes the sources. Without helpers, it has only what a namespace can hold.
function(write_joined path no_helpers)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  foreach(part IN ITEMS headers wrapped helpers programs)
    set(${part} "")
  endforeach()
  foreach(source IN LISTS ARGN)
    read_with_whole_paths(${source})
    if(NOT text MATCHES "TEST_CASE|\nBENCHMARK|\nint main\\(")
      if(NOT no_helpers)
        string(APPEND helpers "#include \"${source}\"\n")
      endif()
      continue()
    elseif(no_helpers AND text MATCHES "\n#define")
      continue()
    endif()
    string(REGEX MATCHALL "\n#(include|if|elif|else|endif)[^\n;]*" directives "\n${text}")
    string(APPEND headers ${directives})
    file(RELATIVE_PATH relative ${PROJECT_SOURCE_DIR} ${source})
    string(MAKE_C_IDENTIFIER in_${relative} space)
    set(included ${source})
    if(text MATCHES "\nint main\\(")
      set(included ${PROJECT_BINARY_DIR}/joined/src/${space}.cpp)
      end_main_with_return()
      write_if_changed(${included} "#line 1 \"${source}\"\n${text}")
      string(APPEND programs "if (name == \"${source}\") return run(${space}::main);\n")
    endif()
    string(APPEND wrapped "namespace ${space} {\n#include \"${included}\"\n}\n")
  endforeach()
  write_if_changed(${path}.hpp "// NOLINTBEGIN${headers}\n// NOLINTEND\n")
  set(text "#include \"${path}.hpp\"\n${wrapped}${helpers}")
  if(programs)
    string(APPEND text "#include <string_view>
#include <type_traits>
int main(int argc, char** argv) {
const std::string_view name = argc > 1 ? argv[1] : \"\";
const auto run = [&](auto start) {
  if constexpr (std::is_invocable_v<decltype(start)>) return start();
  else return start(argc - 1, argv + 1);
};
${programs}return 2;
}
")
  endif()
  write_if_changed(${path} "${text}")
endfunction()

# Declares the program `joined`, if it has members, with all that they link and define. Where they
# have a main(), its first argument is the source file whose main() it runs.
function(meancycle_add_joined joined)
  cmake_parse_arguments(arg NO_HELPERS "" "" ${ARGN})
  get_property(members GLOBAL PROPERTY ${joined}_members)
  if(NOT members)
    return()
  endif()
  set(path ${PROJECT_BINARY_DIR}/joined/${joined}.cpp)
  set(sources "")
  foreach(member IN LISTS members)
    get_target_property(folder ${member} SOURCE_DIR)
    get_target_property(own ${member} SOURCES)
    foreach(source IN LISTS own)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${folder} NORMALIZE)
      list(APPEND sources ${source})
    endforeach()
  endforeach()
  list(REMOVE_DUPLICATES sources)
  write_joined(${path} ${arg_NO_HELPERS} ${sources})

  meancycle_add_program(${joined} ${path} OPTIMIZE 0 SEPARATE NO_PRECOMPILED)
  foreach(property IN ITEMS LINK_LIBRARIES COMPILE_DEFINITIONS INCLUDE_DIRECTORIES)
    foreach(member IN LISTS members)
      get_property(values TARGET ${member} PROPERTY ${property})
      set_property(TARGET ${joined} APPEND PROPERTY ${property} ${values})
    endforeach()
  endforeach()
endfunction()

# Joins the programs under `folder` that are built apart, into one that need not link.
function(meancycle_join_rest_for_lint folder)
  get_property(subfolders DIRECTORY ${folder} PROPERTY SUBDIRECTORIES)
  foreach(subfolder IN LISTS subfolders)
    get_property(targets DIRECTORY ${subfolder} PROPERTY BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
      get_target_property(type ${target} TYPE)
      get_target_property(is_joined ${target} EXCLUDE_FROM_ALL)
      if(type STREQUAL "EXECUTABLE" AND NOT is_joined)
        meancycle_join(${target} rest_of_${folder})
      endif()
    endforeach()
  endforeach()
  meancycle_add_joined(rest_of_${folder} NO_HELPERS)
endfunction()

// Each public header opens with this, and closes with restore_macros.inc.
//
// It sets aside the macros of windows.h and Qt that are common words. Without it the library,
// libstdc++ and LEMON would not compile under them, and libstdc++ would remove min and max for good.
// Names such as near, far and interface are avoided instead: a standard header may itself include
// windows.h, whose later parts need them.
#pragma push_macro("min")
#undef min
#pragma push_macro("max")
#undef max
#pragma push_macro("small")
#undef small
#pragma push_macro("emit")
#undef emit
#pragma push_macro("foreach")
#undef foreach
#pragma push_macro("forever")
#undef forever
#pragma push_macro("signals")
#undef signals
#pragma push_macro("slots")
#undef slots

// Under -ffast-math Clang warns of each infinity, though floating weights are then refused.
#if defined(__clang__)
#pragma clang diagnostic push
#if __has_warning("-Wnan-infinity-disabled")
#pragma clang diagnostic ignored "-Wnan-infinity-disabled"
#endif
// GCC says that a generic lambda's names shadow the user's globals, even ones declared after it.
#elif defined(__GNUC__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
#endif

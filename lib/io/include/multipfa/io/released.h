#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>

// What keeps programs compiling that were written against an earlier release. See docs/library.md.

/// A structured binding must name every member of a struct, so a new member would break it. This line, in a
/// struct that has grown, limits bindings to the members that were released.
#define MULTIPFA_BINDS(...)                                             \
  using BoundMembers = decltype(::multipfa::io::types_of(__VA_ARGS__)); \
  template <std::size_t kIndex>                                         \
  constexpr auto& get() {                                               \
    return ::multipfa::io::argument_at<kIndex>(__VA_ARGS__);            \
  }                                                                     \
  template <std::size_t kIndex>                                         \
  constexpr const auto& get() const {                                   \
    return ::multipfa::io::argument_at<kIndex>(__VA_ARGS__);            \
  }

/// Within MULTIPFA_BINDS: the members that 1.1.0 added, and so bound, although 1.0.0 did not.
#ifdef MULTIPFA_BIND_AS_1_0
#define MULTIPFA_SINCE_1_1(...)
#else
#define MULTIPFA_SINCE_1_1(...) , __VA_ARGS__
#endif

namespace multipfa::io {

template <typename... Members>
std::tuple<Members...> types_of(const Members&... members);

template <std::size_t kIndex, typename... Members>
constexpr auto& argument_at(Members&... members) {
  return std::get<kIndex>(std::tie(members...));
}

template <typename Struct>
concept LimitsBindings = std::is_same_v<Struct, std::remove_cv_t<Struct>> && requires {
  typename Struct::BoundMembers;
};

/// Two functions under one name, which can be passed on or have its address taken without a cast, as the name
/// of a single function can. It is for the two names that 1.1.0 overloaded: a new function gets a new name.
template <auto& kFirst, auto& kSecond>
struct Overloads {
  constexpr operator decltype(kFirst)() const { return kFirst; }
  constexpr operator decltype(kSecond)() const { return kSecond; }
  constexpr Overloads operator&() const { return {}; }
  constexpr Overloads operator*() const { return {}; }
};

}  // namespace multipfa::io

template <multipfa::io::LimitsBindings Struct>
struct std::tuple_size<Struct> : std::tuple_size<typename Struct::BoundMembers> {};

template <std::size_t kIndex, multipfa::io::LimitsBindings Struct>
struct std::tuple_element<kIndex, Struct> : std::tuple_element<kIndex, typename Struct::BoundMembers> {};

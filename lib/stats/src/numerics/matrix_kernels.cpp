#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <new>

#include "numerics/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/matrix_kernels.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace multipfa::stats::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Size = std::ptrdiff_t;
using Tag = hn::CappedTag<double, kLanes>;
using Vector = hn::Vec<Tag>;

/// Columns j to j + 3, or the last one again where there are fewer. Four share each load of a vector.
template <typename T>
HWY_INLINE std::array<const T*, 4> four_columns(const T* a, Size rows, Size columns, Size j) {
  const auto at = [&](Size c) { return a + std::min(j + c, columns - 1) * rows; };
  return {at(0), at(1), at(2), at(3)};
}

template <typename T>
HWY_INLINE std::array<T, 4> four_dots(const std::array<const T*, 4>& column, Size rows, const T* v) {
  const hn::CappedTag<T, kLanes> d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  const Size whole = rows / lanes * lanes;
  auto s0 = hn::Zero(d), s1 = s0, s2 = s0, s3 = s0;
  for (Size i = 0; i < whole; i += lanes) {
    const auto x = hn::LoadU(d, v + i);
    s0 = hn::MulAdd(hn::LoadU(d, column[0] + i), x, s0);
    s1 = hn::MulAdd(hn::LoadU(d, column[1] + i), x, s1);
    s2 = hn::MulAdd(hn::LoadU(d, column[2] + i), x, s2);
    s3 = hn::MulAdd(hn::LoadU(d, column[3] + i), x, s3);
  }
  std::array<T, 4> dots{hn::GetLane(hn::SumOfLanes(d, s0)), hn::GetLane(hn::SumOfLanes(d, s1)),
                        hn::GetLane(hn::SumOfLanes(d, s2)), hn::GetLane(hn::SumOfLanes(d, s3))};
  for (Size c = 0; c < 4; ++c) {
    for (Size i = whole; i < rows; ++i)
      dots[c] += column[c][i] * v[i];
  }
  return dots;
}

template <typename T>
HWY_INLINE void all_dots(const T* a, Size rows, Size columns, const T* v, T* out) {
  for (Size j = 0; j < columns; j += 4) {
    const std::array<T, 4> dots = four_dots(four_columns(a, rows, columns, j), rows, v);
    std::copy_n(dots.begin(), std::min<Size>(4, columns - j), out + j);
  }
}

void dots_in_double(const double* a, Size rows, Size columns, const double* v, double* out) {
  all_dots(a, rows, columns, v, out);
}

void dots_in_float(const float* a, Size rows, Size columns, const float* v, float* out) {
  all_dots(a, rows, columns, v, out);
}

/// Adds the columns times their weights to `out`, leaving out those past the first `real`.
HWY_INLINE void add_four(const std::array<const double*, 4>& column, Size rows, const double* weights,
                         Size real, double* out) {
  const Tag d;
  const auto lanes = static_cast<Size>(hn::Lanes(d));
  const Size whole = rows / lanes * lanes;
  const auto weight = [&](Size c) { return c < real ? weights[c] : 0; };
  const std::array<double, 4> w{weight(0), weight(1), weight(2), weight(3)};
  const Vector w0 = hn::Set(d, w[0]), w1 = hn::Set(d, w[1]), w2 = hn::Set(d, w[2]), w3 = hn::Set(d, w[3]);
  for (Size i = 0; i < whole; i += lanes) {
    Vector sum = hn::MulAdd(hn::LoadU(d, column[0] + i), w0, hn::LoadU(d, out + i));
    sum = hn::MulAdd(hn::LoadU(d, column[1] + i), w1, sum);
    sum = hn::MulAdd(hn::LoadU(d, column[2] + i), w2, sum);
    hn::StoreU(hn::MulAdd(hn::LoadU(d, column[3] + i), w3, sum), d, out + i);
  }
  for (Size i = whole; i < rows; ++i)
    out[i] += w[0] * column[0][i] + w[1] * column[1][i] + w[2] * column[2][i] + w[3] * column[3][i];
}

void product(const double* a, Size rows, Size columns, const double* v, double* out) {
  for (Size j = 0; j < columns; j += 4)
    add_four(four_columns(a, rows, columns, j), rows, v + j, columns - j, out);
}

void gram_product(const double* a, Size rows, Size columns, const double* v, double* out) {
  for (Size j = 0; j < columns; j += 4) {
    const auto column = four_columns(a, rows, columns, j);
    add_four(column, rows, four_dots(column, rows, v).data(), columns - j, out);
  }
}

template <typename D, typename V>
HWY_INLINE void add_to(D d, hn::TFromD<D>* at, V first, V second) {
  hn::StoreU(hn::Add(hn::LoadU(d, at), first), d, at);
  hn::StoreU(hn::Add(hn::LoadU(d, at + hn::Lanes(d)), second), d, at + hn::Lanes(d));
}

/// Two vectors of rows by four columns of the result, kept in registers over the whole depth.
template <typename T>
HWY_INLINE void gram_block(const T* left, const T* right, Size depth, T* out, Size stride) {
  const hn::CappedTag<T, kLanes> d;
  auto a0 = hn::Zero(d), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  for (Size k = 0; k < depth; ++k, left += kTile, right += kTile) {
    const auto a = hn::Load(d, left);
    const auto b = hn::Load(d, left + hn::Lanes(d));
    const auto r0 = hn::Set(d, right[0]), r1 = hn::Set(d, right[1]);
    const auto r2 = hn::Set(d, right[2]), r3 = hn::Set(d, right[3]);
    a0 = hn::MulAdd(a, r0, a0);
    b0 = hn::MulAdd(b, r0, b0);
    a1 = hn::MulAdd(a, r1, a1);
    b1 = hn::MulAdd(b, r1, b1);
    a2 = hn::MulAdd(a, r2, a2);
    b2 = hn::MulAdd(b, r2, b2);
    a3 = hn::MulAdd(a, r3, a3);
    b3 = hn::MulAdd(b, r3, b3);
  }
  add_to(d, out, a0, b0);
  add_to(d, out + stride, a1, b1);
  add_to(d, out + 2 * stride, a2, b2);
  add_to(d, out + 3 * stride, a3, b3);
}

template <typename T>
HWY_INLINE void pack_tile_column(const double* HWY_RESTRICT from, T* HWY_RESTRICT to) {
  for (Size i = 0; i < kTile; ++i)
    to[i] = static_cast<T>(from[i]);
}

template <typename T>
HWY_INLINE void gram(const double* a, Size rows, Size columns, T* out) {
  constexpr Size kDepth = 768 / sizeof(T);
  const auto step = static_cast<Size>(2 * hn::Lanes(hn::CappedTag<T, kLanes>()));
  const Size padded = round_up(rows, kTile);
  // Tiles of kTile rows by kDepth columns, each in one piece, so that a pair of them stays in the cache.
  // The extra column keeps the tiles from competing for the same cache lines.
  constexpr Size kTileSize = kTile * (kDepth + 1);
  const auto packed = hwy::AllocateAligned<T>(padded / kTile * kTileSize);
  if (!packed)
    throw std::bad_alloc();
  const auto tile_row = [&](Size i) { return packed.get() + i / kTile * kTileSize + i % kTile; };
  const Size whole = rows / kTile * kTile;
  std::fill(tile_row(whole), tile_row(padded), T{0});
  for (Size first = 0; first < columns; first += kDepth) {
    const Size depth = std::min(kDepth, columns - first);
    for (Size k = 0; k < depth; ++k) {
      const double* column = a + (first + k) * rows;
      for (Size tile = 0; tile < whole / kTile; ++tile)
        pack_tile_column(column + tile * kTile, packed.get() + tile * kTileSize + k * kTile);
      if (whole < rows)
        std::copy(column + whole, column + rows, tile_row(whole) + k * kTile);
    }
    for (Size i = 0; i < rows; i += step) {
      for (Size j = 0; j < std::min(rows, i + step); j += 4)
        gram_block(tile_row(i), tile_row(j), depth, out + i + j * padded, padded);
    }
  }
}

void gram_in_double(const double* a, Size rows, Size columns, double* out) {
  gram(a, rows, columns, out);
}

void gram_in_float(const double* a, Size rows, Size columns, float* out) {
  gram(a, rows, columns, out);
}

}  // namespace multipfa::stats::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace multipfa::stats::kernels {

HWY_EXPORT(product);
HWY_EXPORT(gram_product);
HWY_EXPORT(dots_in_double);
HWY_EXPORT(dots_in_float);
HWY_EXPORT(gram_in_double);
HWY_EXPORT(gram_in_float);

void add_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v, double* out) {
  HWY_DYNAMIC_DISPATCH(product)(a, rows, columns, v, out);
}

void add_gram_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v,
                      double* out) {
  HWY_DYNAMIC_DISPATCH(gram_product)(a, rows, columns, v, out);
}

void transposed_product(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* v,
                        double* out) {
  HWY_DYNAMIC_DISPATCH(dots_in_double)(a, rows, columns, v, out);
}

void add_gram(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, double* gram) {
  HWY_DYNAMIC_DISPATCH(gram_in_double)(a, rows, columns, gram);
}

void transposed_product(const float* a, std::ptrdiff_t rows, std::ptrdiff_t columns, const float* v,
                        float* out) {
  HWY_DYNAMIC_DISPATCH(dots_in_float)(a, rows, columns, v, out);
}

void add_gram(const double* a, std::ptrdiff_t rows, std::ptrdiff_t columns, float* gram) {
  HWY_DYNAMIC_DISPATCH(gram_in_float)(a, rows, columns, gram);
}

}  // namespace multipfa::stats::kernels
#endif

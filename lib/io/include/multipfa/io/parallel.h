#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <limits>
#include <mutex>

namespace multipfa::io {

/// Carries an exception out of a parallel loop. The lowest step's wins, as it would with one thread.
class FirstFailure {
 public:
  /// Runs `work` unless this step or an earlier one has failed.
  template <typename Work>
  void attempt(std::size_t step, const Work& work) {
    if (step >= failed_step_)
      return;
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (step < failed_step_) {
        failed_step_ = step;
        exception_ = std::current_exception();
      }
    }
  }

  void rethrow() const {
    if (exception_)
      std::rethrow_exception(exception_);
  }

 private:
  std::atomic<std::size_t> failed_step_ = std::numeric_limits<std::size_t>::max();
  std::mutex mutex_;
  std::exception_ptr exception_;
};

/// Lets the steps of a loop pass in order. Waiting threads sleep; those at OpenMP's `ordered` spin, and so
/// take time from the thread they wait for when the machine is busy.
class Turnstile {
 public:
  /// Every step must come by once, and `work` must not throw.
  template <typename Work>
  void pass(std::size_t step, const Work& work) {
    std::unique_lock lock(mutex_);
    turned_.wait(lock, [&] { return next_step_ == step; });
    work();
    ++next_step_;
    turned_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable turned_;
  std::size_t next_step_ = 0;
};

/// Calls `work(0)` to `work(count - 1)` on all threads.
template <typename Index, typename Work>
void for_each_index(Index count, const Work& work) {
  FirstFailure failure;
#pragma omp parallel for schedule(dynamic, count / 256 + 1) if (count > 1)
  for (Index index = 0; index < count; ++index)
    failure.attempt(static_cast<std::size_t>(index), [&] { work(index); });
  failure.rethrow();
}

/// Calls `work(step, state)` on all threads, and after each `gather(step, state)` in the order of the steps,
/// so that sums do not depend on the threads. Each thread has its own state.
template <typename State, typename Work, typename Gather>
void for_each_in_order(std::size_t count, const Work& work, const Gather& gather) {
  FirstFailure failure;
  Turnstile turnstile;
#pragma omp parallel if (count > 1)
  {
    State state;
#pragma omp for schedule(monotonic : dynamic)
    for (std::size_t step = 0; step < count; ++step) {
      failure.attempt(step, [&] { work(step, state); });
      turnstile.pass(step, [&] { failure.attempt(step, [&] { gather(step, state); }); });
    }
  }
  failure.rethrow();
}

}  // namespace multipfa::io

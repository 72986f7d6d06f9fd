#!/usr/bin/env bash
# Runs each libFuzzer target under both sanitizers, from generated seeds.
# Usage: fuzz.sh [<seconds for each, 180> [<target>...]]. Inputs that fail are left in build/sanitize/findings.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

seconds=${1:-180}
folder=$build/sanitize
configure_sanitized

mapfile -t programs < <(ninja -C "$folder" -t targets all | sed -n 's/^\(fuzz_[a-z_]*\): phony$/\1/p' | sort -u)
compile "$folder" "${programs[@]}"

mkdir -p "$folder/corpus" "$folder/findings"
for generator in "$folder"/bin/fuzz_seeds_*; do
  "$generator" "$folder/corpus"
done

fuzz_one() {
  local name=$1 log=$folder/findings/$1.log
  if OMP_NUM_THREADS=1 "$folder/fuzz/fuzz_$name" "$folder/corpus/$name" -max_total_time="$seconds" -timeout=10 \
    -artifact_prefix="$folder/findings/$name-" >"$log" 2>&1; then
    echo "$name: $(tail -n 1 "$log")"
  else
    echo "$name: FAILED, see $log"
    return 1
  fi
}
export -f fuzz_one
export folder seconds

targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(find "$folder/fuzz" -name 'fuzz_*' -printf '%f\n' | sed 's/^fuzz_//' | sort)
# shellcheck disable=SC2016
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz_one "$0"'

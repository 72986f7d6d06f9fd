#!/usr/bin/env bash
# Checks all code with clang-format, clang-tidy, ShellCheck, flake8, ESLint and tsc.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages git clang-format clang-tidy libomp-dev shellcheck flake8 eslint node-typescript
install_build_packages
cd "$root"

git ls-files -z '*.h' '*.cpp' '*.js' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources
git ls-files -z '*.py' | xargs -0 flake8 --max-line-length 120

# tsconfig.json lists the scripts of the report that have types. Those of the slide page all have.
checked=tests/html_report/scripts
tsc --project $checked
tsc --project $checked/slide
sed -n "s|^ *\"\(.*\.js\)\",\?$|$checked/\1|p" $checked/tsconfig.json |
  NODE_PATH=/usr/share/nodejs xargs eslint --no-eslintrc --format unix --config $checked/eslintrc.json \
    share/slide/{,*/}*.js $checked/slide/*.js

# clang-tidy spends most of its time in library headers, so it gets one translation unit for each target.
configure "$build/lint"
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$build/lint/compile_commands.json" | grep -v -e '/qrc_' -e '_autogen/' |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p "$build/lint" --config-file=.clang-tidy \
    2> >(grep -v 'warnings\? generated' >&2)
echo "Formatting and static checks passed."

find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
# libzip's own CMake files need its command-line tools, which Debian packages apart.
find_library(MULTIPFA_ZIP_LIBRARY zip REQUIRED)

multipfa_library(io PRIVATE MultiPFA::Qt EXPAT::EXPAT ZLIB::ZLIB ${MULTIPFA_ZIP_LIBRARY})

find_package(EXPAT REQUIRED)
# libzip's own CMake files need its command-line tools, which Debian packages apart.
find_library(MULTIPFA_ZIP_LIBRARY zip REQUIRED)

multipfa_library(io PRIVATE Qt5::Core EXPAT::EXPAT ${MULTIPFA_ZIP_LIBRARY})

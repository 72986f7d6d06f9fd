# `cpack` makes the Debian package.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME multipfa)
set(CPACK_PACKAGE_CONTACT "The MultiPFA developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "OpenMS TOPP tools that read imzML and mzML spectra with class labels, make a feature\nmatrix, and report the m/z features that differ between the classes.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# OpenMS does not start without its data files.
set(CPACK_DEBIAN_PACKAGE_DEPENDS openms-common)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "topp, libeigen3-dev, libhwy-dev")
include(CPack)

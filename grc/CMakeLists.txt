# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB definitions CONFIGURE_DEPENDS *.block.yml)
install(FILES ${definitions} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)

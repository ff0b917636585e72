# SPDX-License-Identifier: GPL-3.0-or-later
"""The live window of a scan. Only `widget` and `plots` need Qt."""

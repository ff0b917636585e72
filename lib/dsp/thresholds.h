// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/// Thresholds from false-alarm probabilities.
namespace gr::cellsync::dsp {

/// The level that a sum of `terms` noise powers, each of mean 1, passes with the given
/// probability.
double power_sum_threshold(double terms, double false_alarm_probability);

/// The level that a standard normal value passes with the given probability.
double normal_threshold(double false_alarm_probability);

/// Scores how well `count` complex values match a sequence, from the share of their
/// energy that the match explains. On noise the score is distributed as one noise power
/// of mean 1.
///
/// It needs no noise level, and interference that repeats cannot inflate it, provided
/// that the repeats were summed into the values first.
double match_score(double explained_share, double count);

} // namespace gr::cellsync::dsp

# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/wcdma_hgc_correlator.h by the build target cellsync_grc.
id: cellsync_wcdma_hgc_correlator
label: W-CDMA Golay Correlator (P-SCH)
category: '[Cell Sync]/W-CDMA'
flags:
- python
- cpp
parameters:
- id: max_offset_hz
  label: Max offset (Hz)
  dtype: real
  default: 150e3
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.01'
  hide: part
- id: frames
  label: Frames summed
  dtype: int
  default: '10'
  hide: part
- id: max_peaks
  label: Max peaks
  dtype: int
  default: '12'
  hide: part
- id: mask
  label: Mask (samples)
  dtype: real_vector
  default: '[]'
  hide: part
- id: mask_chips
  label: Mask reach (chips)
  dtype: int
  default: '8'
  hide: part
- id: mask_clock_ppm
  label: Mask drift (ppm)
  dtype: real
  default: '0'
  hide: part
inputs:
- domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: true
- label: metric
  domain: stream
  dtype: float
  optional: true
asserts:
- ${ 0 <= max_offset_hz <= 1e6 }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ 1 <= frames <= 10 }
- ${ 1 <= max_peaks <= 64 }
- ${ 0 <= mask_chips <= 1280 }
- ${ -1000 <= mask_clock_ppm <= 1000 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.wcdma_hgc_correlator(
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability},
        frames=${frames},
        max_peaks=${max_peaks},
        mask=${mask},
        mask_chips=${mask_chips},
        mask_clock_ppm=${mask_clock_ppm})
  callbacks:
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_frames(${frames})
  - set_max_peaks(${max_peaks})
  - set_mask(${mask})
  - set_mask_chips(${mask_chips})
  - set_mask_clock_ppm(${mask_clock_ppm})
cpp_templates:
  includes:
  - '#include <gr_cellsync/wcdma_hgc_correlator.h>'
  declarations: cellsync::wcdma_hgc_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::wcdma_hgc_correlator::make(
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)},
        ${cpp(frames)},
        ${cpp(max_peaks)},
        ${cpp(mask)},
        ${cpp(mask_chips)},
        ${cpp(mask_clock_ppm)});
  callbacks:
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("frames", ${frames})
  - set("max_peaks", ${max_peaks})
  - set("mask", ${mask})
  - set("mask_chips", ${mask_chips})
  - set("mask_clock_ppm", ${mask_clock_ppm})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Step 1 of the W-CDMA search: slot timing, over every carrier offset and clock drift. Tags: `psc`, firm or tentative.

  Metric: the correlation with the primary code at the best peak's offset, at each sample and one dwell late. Noise passes 1 once in a million samples.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max offset (Hz): How far from 0 a carrier may lie. From 0 to 1e6.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of any firm peak in 100 ms. From 1e-30 to 0.5.

  Frames summed: After so many the accumulators are reset. From 1 to 10.

  Max peaks: The most that are passed on. From 1 to 64.

  Mask (samples): Starts of slots or frames, from the start of the stream, around which nothing is found.

  Mask reach (chips): Either side of each masked timing. From 0 to 1280.

  Mask drift (ppm): The clock error by which the masked timings drift. From -1000 to 1000.
file_format: 1

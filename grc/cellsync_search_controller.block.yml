# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_search_controller
label: Search Controller
category: '[Cell Sync]'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: bands
    label: Bands
    dtype: string
    default: lte:20
-   id: from_hz
    label: From (Hz)
    dtype: raw
    default: None
    hide: part
-   id: to_hz
    label: To (Hz)
    dtype: raw
    default: None
    hide: part
-   id: standard
    label: Standards
    dtype: string
    default: ''
    hide: ${ 'part' if not standard else 'none' }
-   id: plmn
    label: Operator
    dtype: string
    default: ''
    hide: ${ 'part' if not plmn else 'none' }
-   id: radio
    label: Radio
    dtype: enum
    default: soapy
    options: [soapy, uhd]
    option_labels: [Soapy, UHD]
-   id: settle_s
    label: Settling time (s)
    dtype: real
    default: '0.1'
-   id: queue_s
    label: Radio's queue (s)
    dtype: real
    default: '1.2'
    hide: part
-   id: ppm
    label: Crystal error (ppm)
    dtype: real
    default: '0'
    hide: part
-   id: max_ppm
    label: Step up to (ppm)
    dtype: real
    default: '360'
    hide: part
-   id: stay
    label: At the end
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [Stay on the best cell, End the flowgraph]
    hide: part
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part
-   id: repeat
    label: Go round
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: ${ 'none' if repeat else 'part' }

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: message
    id: freq
    optional: true
-   domain: message
    id: command
-   domain: message
    id: cells
    optional: true
-   domain: message
    id: status
    optional: true
-   domain: message
    id: sightings
    optional: true
-   domain: message
    id: spectrum
    optional: true

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.search_controller(
            sample_rate=${sample_rate},
            bands=${bands},
            from_hz=${from_hz},
            to_hz=${to_hz},
            standard=${standard},
            plmn=${plmn},
            radio='${radio}',
            settle_s=${settle_s},
            queue_s=${queue_s},
            ppm=${ppm},
            max_ppm=${max_ppm},
            stay=${stay},
            threads=${threads},
            repeat=${repeat})

documentation: |-
    Scans with a radio: it searches the radio's samples, and tunes it from the port
    command. Connect that to a Soapy source's cmd or a USRP source's command, and set
    Radio to match.

    Bands: such as lte:20,wcdma:8. From and To, if they are not None, are swept instead.

    Standards: empty for each band's own, or all.

    Operator: such as 262-02. Only its cells are sent, and the scan ends at the first.

    Radio's queue: the most that its samples can be late. After each command, those that
    may have been received before the radio obeyed are discarded. 0 is for a source that
    can wait, such as the simulated radio when it does not run in real time.

    Settling time: how much more is discarded, for the tuner and for any block between.

    Go round: sweep again and again, and visit the known carriers in between.

    The port freq suits a QT GUI Frequency Sink. The ports cells and status suit Cell
    Table, and with sightings and spectrum, Cell Window.

file_format: 1

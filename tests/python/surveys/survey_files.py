# SPDX-License-Identifier: GPL-3.0-or-later
"""Tracks and logs as other programs write them."""

import functools
import json
import operator
from pathlib import Path

import numpy as np

from file_kinds import CENTER, encoded, metadata, scene_samples, write_sigmf

START = "2024-05-01T23:59:59.900Z"


def write_faded(name="a", gains_db=(0, -6, -12), step_s=0.08, **more):
    """The cell of scene_samples() in steps of level, recorded from START on."""
    samples = scene_samples(seconds=round(step_s * len(gains_db), 6))
    gains = np.repeat(10 ** (np.array(gains_db) / 20), len(samples) // len(gains_db))
    captures = [{"core:sample_start": 0, "core:frequency": CENTER, "core:datetime": START}]
    write_sigmf(name, metadata(captures=captures, **more),
                encoded("ci16", (samples * gains).astype("c8")))


def sentence(body):
    return f"${body}*{functools.reduce(operator.xor, body.encode()):02X}"


def angle(degrees, digits, sides):
    whole, minutes = divmod(abs(degrees) * 60, 60)
    return f"{whole:0{digits}.0f}{minutes:08.5f},{sides[degrees < 0]}"


def rmc(time, date, latitude, longitude, status="A", talker="GP"):
    return sentence(f"{talker}RMC,{time},{status},{angle(latitude, 2, 'NS')},"
                    f"{angle(longitude, 3, 'EW')},10.0,45.0,{date},,,A")


def gga(time, latitude, longitude, quality=1):
    return sentence(f"GNGGA,{time},{angle(latitude, 2, 'NS')},{angle(longitude, 3, 'EW')},"
                    f"{quality},08,0.9,34.0,M,46.9,M,,")


def gpx(*points):
    return ('<?xml version="1.0"?>\n<gpx version="1.1"><trk><trkseg>\n' + "".join(
        f'<trkpt lat="{latitude}" lon="{longitude}"><ele>3</ele><time>{time}</time></trkpt>\n'
        for time, latitude, longitude in points) + "</trkseg></trk></gpx>\n")


def row(**fields):
    return {"standard": "lte", "id": 301, "group": 100, "status": "decoded", "offset_hz": 2000.5,
            "frequency_hz": 806e6, "band": 20, "channel": 6300, "frame_start": 1000.25,
            "first_seen_s": 0.0, "last_seen_s": 1.0, "power_dbfs": -20.125, **fields}


def write_log(name, *rows):
    Path(name).write_text("".join(json.dumps(each) + "\n" for each in rows))
    return name

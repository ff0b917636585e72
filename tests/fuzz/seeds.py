# SPDX-License-Identifier: GPL-3.0-or-later
"""Good inputs of each kind, from which the fuzzer starts."""

import gzip
import io
import json
import struct
import tarfile
import wave
import zipfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = np.exp(0.3j * np.arange(16)).astype(np.complex64)
WORDS = (SAMPLES.view(np.float32) * 1000).astype("<i2").tobytes()
META = json.dumps({
    "global": {"core:datatype": "ci16_le", "core:sample_rate": 2e6, "core:num_channels": 1,
               "core:geolocation": {"type": "Point", "coordinates": [8.5, 47.4]}},
    "captures": [{"core:sample_start": 4 * n, "core:frequency": 806e6, "core:header_bytes": 0,
                  "core:global_index": 8 * n, "core:datetime": f"2024-05-01T10:00:0{n}.5Z"}
                 for n in range(2)]}).encode()
GPX = b"""<?xml version="1.0"?><gpx><trk><trkseg><trkpt lat="47.4" lon="8.5">
<time>2024-05-01T10:00:00Z</time></trkpt><trkpt lat="47.5" lon="-179.9"><!-- a -->
<time>2024-05-01T12:00:01.5+02:00</time><fix>3d</fix></trkpt></trkseg></trk></gpx>"""
NMEA = b"""$GPRMC,100000.00,A,4724.000,N,00830.000,E,0.0,0.0,010524,,,A
$GNGGA,100001.00,4724.010,N,00830.010,E,1,08,0.9,400.0,M,47.0,M,,
"""
CSV = b"""\
standard;id;status;offset_hz;frame_start;first_seen_s;last_seen_s;power_dbfs;snr_db;mcc;utc
lte;301;decoded;"1.200,5";10;0;0,1;-20;10;1;01.05.2024 10:00
"""


def written(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def write_wav(out):
    with wave.open(out, "wb") as sound:
        sound.setparams((2, 2, 2000000, 0, "NONE", ""))
        sound.writeframes(WORDS)


def write_tar(out):
    with tarfile.open(fileobj=out, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, data in (("a/a.sigmf-meta", META), ("a/a.sigmf-data", WORDS)):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))


def write_zip(out):
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(zipfile.ZipInfo("a_2Msps.ci16"), WORDS)


def pmt_dictionary(**values):
    def value(each):
        if isinstance(each, bool):
            return b"\x00" if each else b"\x01"
        return struct.pack(*((">bd", 4) if isinstance(each, float) else (">bi", 3)), each)
    return b"".join(b"\x09\x07\x02" + struct.pack(">h", len(key)) + key.encode() + value(each)
                    for key, each in values.items()) + b"\x06"


def recordings():
    header = pmt_dictionary(version=0, rx_rate=2e6, size=8, type=5, cplx=True, strt=150, bytes=128)
    kinds = {
        "wav": written(write_wav), "sigmf": written(write_tar)[:3072], "zip": written(write_zip),
        "npy": written(lambda out: np.save(out, SAMPLES)),
        "csv": b"I,Q\n0.5,-0.25\n1e-3,2\n", "txt": b"0.5+0.25i\n-1-2i\n",
        "ci16.gz": gzip.compress(WORDS, mtime=0),
        "sdriq": struct.pack("<IQQII4x", 2000000, 806000000, 0, 16, 0) + WORDS,
        "dat": header.ljust(150, b"\x06") + SAMPLES.tobytes(),
        "bin": struct.pack("<d", 73492.215).ljust(128, b"\x01") + WORDS}
    return [extension.encode() + b"\n" + data for extension, data in kinds.items()]


def files(pattern):
    return [path.read_bytes() for path in sorted(ROOT.glob(pattern))]


def seeds():
    """By target. The others start from random bits."""
    return {
        "json": [META, b'\xef\xbb\xbf{"a": [1, -2e3, "\\u00e9", null,], /* b */ "c": {}} // d'],
        "scene": files("examples/scenes/*.json"),
        "scheme": [*files("examples/schemes/*.json"), b'{"base": "gcl-scalable"}',
                   b'{"fft_size": 64, "spacing_hz": 31250, "prefix_samples": 16, "groups": 4}'],
        "sigmf": [META],
        "file_name": [b"gqrx_20240501_100000_806000000_2400000_fc.raw", b"g001_433.92M_250k.cu8",
                      b"RTL-SDR-20240501_100000-806MHz-2_048MSps-2MHz.complex16u",
                      b"SDRSharp_20240501_100000Z_806000kHz_IQ.wav", b"a-f8.06e+08-s2e+06.cfile"],
        "track": [GPX, NMEA],
        "log": [*files("tests/released/cells.jsonl"), CSV],
        "recording": recordings()}

// SPDX-License-Identifier: GPL-3.0-or-later
// An R820T dongle without USB: preload it, and it answers all of librtlsdr's C API.
// docs/without-a-radio.md lists its settings.
#include "dongle.h"

#include <cerrno>

using namespace standin;

namespace {

using callback = void (*)(unsigned char*, uint32_t, void*);

dongle& the_dongle()
{
    static dongle* const only = new dongle; // outlives the threads of its users
    return *only;
}

bool is_listed(uint32_t index) { return index == 0 && text("STATE") != "absent"; }
int accepted(dongle* d) { return d == nullptr ? -1 : d->is_gone() ? usb_gone : 0; }
constexpr const char* serial_number = "00000001";

} // namespace

extern "C" {

uint32_t rtlsdr_get_device_count() { return is_listed(0) ? 1 : 0; }
const char* rtlsdr_get_device_name(uint32_t index)
{
    return is_listed(index) ? "Stand-in" : "";
}

int rtlsdr_get_usb_strings(void*, char* maker, char* product, char* serial)
{
    const auto put = [](char* to, const char* from) {
        if (to != nullptr)
            std::strcpy(to, from);
    };
    put(maker, "Nobody");
    put(product, "Stand-in");
    put(serial, serial_number);
    return 0;
}

int rtlsdr_get_device_usb_strings(uint32_t index,
                                  char* maker,
                                  char* product,
                                  char* serial)
{
    return is_listed(index) ? rtlsdr_get_usb_strings(nullptr, maker, product, serial)
                            : -2;
}

int rtlsdr_get_index_by_serial(const char* serial)
{
    if (serial == nullptr)
        return -1;
    return !is_listed(0) ? -2 : std::strcmp(serial, serial_number) == 0 ? 0 : -3;
}

int rtlsdr_open(void** opened, uint32_t index)
{
    dongle& d = the_dongle();
    if (!is_listed(index) || d.is_gone())
        return -1;
    if (text("STATE") == "busy" || d.is_open.exchange(true)) {
        std::fprintf(stderr, "rtlsdr stand-in: the dongle is in use\n");
        return usb_busy;
    }
    if (d.noise.empty())
        d.load();
    d.correction = 0;
    d.asked_hz = 0;
    *opened = &d;
    return d.change([](setting& set) { set = { set.since_s }; });
}

int rtlsdr_close(void* device)
{
    auto* const d = static_cast<dongle*>(device);
    if (d == nullptr)
        return -1;
    while (d->is_streaming)
        sleep_s(0.001);
    d->write_counts();
    d->is_open = false;
    return 0;
}

#define DONGLE (static_cast<dongle*>(device))

int rtlsdr_set_center_freq(void* device, uint32_t hz)
{
    return device ? DONGLE->tune(hz) : -1;
}
uint32_t rtlsdr_get_center_freq(void* device)
{
    return device ? DONGLE->asked_hz.load() : 0;
}

int rtlsdr_set_freq_correction(void* device, int ppm)
{
    if (const int status = accepted(DONGLE))
        return status;
    if (DONGLE->correction.exchange(ppm) == ppm)
        return -2;
    return DONGLE->asked_hz != 0 ? DONGLE->tune(DONGLE->asked_hz) : 0;
}

int rtlsdr_get_freq_correction(void* device)
{
    return device ? DONGLE->correction.load() : 0;
}

int rtlsdr_set_sample_rate(void* device, uint32_t rate)
{
    if (const int status = accepted(DONGLE))
        return status;
    if (!(rate > 225000 && rate <= 300000) && !(rate > 900000 && rate <= 3200000)) {
        std::fprintf(stderr, "rtlsdr stand-in: %u S/s is not a legal rate\n", rate);
        return -EINVAL;
    }
    // The crystal is divided by a number with 20 bits after its point.
    DONGLE->rate = crystal_hz / (std::floor(crystal_hz / rate * 0x100000) / 0x100000);
    DONGLE->told_rate = uint32_t(DONGLE->rate);
    return 0;
}

uint32_t rtlsdr_get_sample_rate(void* device)
{
    return device ? DONGLE->told_rate.load() : 0;
}
int rtlsdr_get_tuner_type(void* device) { return device ? 5 : 0; } // R820T

int rtlsdr_get_tuner_gains(void* device, int* gains)
{
    if (device != nullptr && gains != nullptr)
        std::copy(gain_steps.begin(), gain_steps.end(), gains);
    return device ? int(gain_steps.size()) : -1;
}

int rtlsdr_set_tuner_gain(void* device, int gain) // also ends the automatic mode
{
    if (device == nullptr)
        return -1;
    DONGLE->asked_gain = gain;
    const int step = *std::lower_bound(gain_steps.begin(), gain_steps.end() - 1, gain);
    return DONGLE->change([&](setting& set) { set.gain = step; });
}

int rtlsdr_get_tuner_gain(void* device) { return device ? DONGLE->asked_gain.load() : 0; }

int rtlsdr_set_tuner_gain_mode(void* device, int is_manual)
{
    return device ? DONGLE->change([&](setting& set) { set.gain = is_manual ? 0 : -1; })
                  : -1;
}

int rtlsdr_reset_buffer(void* device)
{
    if (device != nullptr && !DONGLE->is_streaming)
        DONGLE->next_s = 0;
    return device ? 0 : -1;
}

int rtlsdr_read_sync(void* device, void* bytes, int size, int* filled)
{
    if (const int status = accepted(DONGLE))
        return status;
    if (DONGLE->next_s == 0)
        DONGLE->start_clock();
    DONGLE->is_cancelled = false;
    constexpr double fifo_s = 0.001;
    const bool is_full =
        DONGLE->transfer(static_cast<unsigned char*>(bytes), size / 2, now_s() - fifo_s);
    if (filled != nullptr)
        *filled = is_full ? size : 0;
    return is_full ? 0 : usb_gone;
}

int rtlsdr_read_async(
    void* device, callback take, void* context, uint32_t count, uint32_t size)
{
    dongle* const d = DONGLE;
    if (d == nullptr)
        return -1;
    if (d->is_streaming)
        return -2;
    d->is_cancelled = false;
    d->is_streaming = true;
    // As Debian's build of the library does, at every start.
    std::fprintf(
        stderr, "rtlsdr stand-in: allocating %u buffers\n", count > 0 ? count : 15);
    d->start_clock();
    std::vector<unsigned char> bytes(size > 0 && size % 512 == 0 ? size : 262144);
    std::deque<double> submitted_s(count > 0 ? count : 15, d->next_s);
    while (d->transfer(bytes.data(), int64_t(bytes.size() / 2), submitted_s.front())) {
        if (take != nullptr)
            take(bytes.data(), uint32_t(bytes.size()), context);
        submitted_s.pop_front();
        submitted_s.push_back(now_s());
    }
    if (d->is_gone())
        std::fprintf(stderr, "rtlsdr stand-in: the dongle is unplugged\n");
    d->is_streaming = false;
    return 0;
}

int rtlsdr_wait_async(void* device, callback take, void* context)
{
    return rtlsdr_read_async(device, take, context, 0, 0);
}

int rtlsdr_cancel_async(void* device) // takes no lock: signal handlers call it
{
    if (device == nullptr)
        return -1;
    return DONGLE->is_streaming && !DONGLE->is_cancelled.exchange(true) ? 0 : -2;
}

int rtlsdr_get_xtal_freq(void* device, uint32_t* demodulator_hz, uint32_t* tuner_hz)
{
    for (uint32_t* hz : { demodulator_hz, tuner_hz })
        if (device != nullptr && hz != nullptr)
            *hz = uint32_t(crystal_hz * (1 + 1e-6 * DONGLE->correction));
    return device ? 0 : -1;
}

// Taken, and without effect.
int rtlsdr_set_xtal_freq(void* device, uint32_t, uint32_t) { return accepted(DONGLE); }
int rtlsdr_set_tuner_bandwidth(void* device, uint32_t) { return accepted(DONGLE); }
int rtlsdr_set_tuner_if_gain(void* device, int, int) { return accepted(DONGLE); }
int rtlsdr_set_agc_mode(void* device, int) { return accepted(DONGLE); }
int rtlsdr_set_testmode(void* device, int) { return accepted(DONGLE); }
int rtlsdr_set_direct_sampling(void* device, int) { return accepted(DONGLE); }
int rtlsdr_set_bias_tee(void* device, int) { return accepted(DONGLE); }
int rtlsdr_set_bias_tee_gpio(void* device, int, int) { return accepted(DONGLE); }
int rtlsdr_get_direct_sampling(void* device) { return device ? 0 : -1; }
int rtlsdr_get_offset_tuning(void* device) { return device ? 0 : -1; }

// Refused: an R820T has no offset tuning, and this dongle has no EEPROM.
int rtlsdr_set_offset_tuning(void* device, int) { return device ? -2 : -1; }
int rtlsdr_read_eeprom(void*, std::uint8_t*, std::uint8_t, std::uint16_t) { return -3; }
int rtlsdr_write_eeprom(void*, std::uint8_t*, std::uint8_t, std::uint16_t) { return -3; }

} // extern "C"

#include "wide_text.h"

#define FILE_TIME_TICKS_PER_MS 10000
#define MS_FROM_1601_TO_1970 11644473600000

int64_t clock_epoch_ms(void) {
  FILETIME now;
  GetSystemTimePreciseAsFileTime(&now);
  return ((int64_t)now.dwHighDateTime << 32 | now.dwLowDateTime) / FILE_TIME_TICKS_PER_MS - MS_FROM_1601_TO_1970;
}

int64_t clock_monotonic_ms(void) {
  LARGE_INTEGER ticks, per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return ticks.QuadPart / per_second.QuadPart * 1000 + ticks.QuadPart % per_second.QuadPart * 1000 / per_second.QuadPart;
}

bool zone_name(Buffer *name) {
  DYNAMIC_TIME_ZONE_INFORMATION zone;
  if (GetDynamicTimeZoneInformation(&zone) == TIME_ZONE_ID_INVALID) return false;
  // With daylight saving switched off, the name would stand for rules that the machine does not follow.
  if (zone.DynamicDaylightTimeDisabled || !zone.TimeZoneKeyName[0]) return false;
  append_as_utf8(name, zone.TimeZoneKeyName);
  return true;
}

int32_t zone_offset_seconds(void) {
  TIME_ZONE_INFORMATION zone;
  DWORD season = GetTimeZoneInformation(&zone);
  if (season == TIME_ZONE_ID_INVALID) return 0;
  LONG seasonal_bias = season == TIME_ZONE_ID_DAYLIGHT   ? zone.DaylightBias
                       : season == TIME_ZONE_ID_STANDARD ? zone.StandardBias
                                                         : 0;
  return -60 * (zone.Bias + seasonal_bias);
}

/** Dates and times of day, as the fields and the texts that the date routines give. */

import type { Clock } from '../../host/host.js';
import { TimeText } from '../../program/services.js';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** In the order of DATE_AND_TIME's VALUES. Weekday and yearday count from 0, as in LTIME. */
function fieldsOf(epochMilliseconds: number, zone: number) {
  const date = new Date(epochMilliseconds + zone * MINUTE);
  const year = date.getUTCFullYear();
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    zone,
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    millisecond: date.getUTCMilliseconds(),
    weekday: date.getUTCDay(),
    yearday: Math.floor((date.getTime() - Date.UTC(year, 0, 1)) / DAY),
  };
}

/** Field `n`, counted from 1, of a moment in local time or in UTC. */
export function calendarField(clock: Clock, moment: number, local: boolean, n: number): number {
  return Object.values(fieldsOf(moment, local ? clock.zoneMinutes(moment) : 0))[n - 1] | 0;
}

function digits(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

/** A moment in local time, in one of the layouts of `TimeText`. */
export function timeText(clock: Clock, moment: number, layout: number): string {
  const fields = fieldsOf(moment, clock.zoneMinutes(moment));
  const { year, month, day, zone, hour, minute, second, millisecond, weekday } = fields;
  const time = [hour, minute, second].map((field) => digits(field));
  const monthName = MONTHS[month - 1];
  switch (layout) {
    case TimeText.date:
      return digits(year, 4) + digits(month) + digits(day);
    case TimeText.time:
      return `${time.join('')}.${digits(millisecond, 3)}`;
    case TimeText.zone: {
      const minutes = Math.abs(zone);
      return (zone < 0 ? '-' : '+') + digits(Math.floor(minutes / 60)) + digits(minutes % 60);
    }
    case TimeText.ctime:
      if (Number.isNaN(year)) return '';
      return [WEEKDAYS[weekday], monthName, String(day).padStart(2), time.join(':'), year].join(
        ' ',
      );
    case TimeText.dayMonthYear:
      return `${digits(day)}-${monthName}-${digits(year % 100)}`;
    default:
      return time.join(':');
  }
}

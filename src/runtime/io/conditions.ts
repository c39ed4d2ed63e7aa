/** The ways in which an I/O statement fails, with gfortran's IOSTAT numbers and IOMSG texts. */

import type { FileError } from '../../host/host.js';
import { IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import { quoted } from './text.js';

export const Iostat = {
  system: 5000,
  optionConflict: 5001,
  badOption: 5002,
  missingOption: 5003,
  alreadyOpen: 5004,
  badUnit: 5005,
  format: 5006,
  badAction: 5007,
  pastEndfile: 5008,
  badRecordMarker: 5009,
  badValue: 5010,
  overflow: 5011,
  directRecordFull: 5015,
  shortRecord: 5016,
  corruptFile: 5017,
  inquireInternalUnit: 5018,
} as const;

/** Thrown within a statement. It is no Error, since programs handle these in their inner loops. */
export class Condition {
  constructor(
    readonly iostat: number,
    /** What IOMSG= receives. */
    readonly message: string,
    /** What a diagnostic adds, if the statement does not handle the condition. */
    readonly advice: { detail?: string; help?: string } = {},
  ) {}
}

export function endOfFile(
  help = 'supply more data, or add END= or IOSTAT= to the READ',
): Condition {
  return new Condition(IOSTAT_END, 'End of file', { help });
}

export function endOfRecord(detail: string, help: string): Condition {
  return new Condition(IOSTAT_END_OF_RECORD, 'End of record', { detail, help });
}

/** Input that is no value of the item's type. */
export function badValue(message: string, found: string, iostat: number = Iostat.badValue) {
  const help = found.includes('\0')
    ? 'the data look like UTF-16 or binary; save them as ASCII or UTF-8 text'
    : 'correct the data, or add ERR= or IOSTAT= to the READ';
  return new Condition(iostat, message, { detail: `found ${quoted(found)}`, help });
}

/** Linux's numbers, on every host. */
const ERRNO: Record<string, number> = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  EBADF: 9,
  EACCES: 13,
  EEXIST: 17,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EMFILE: 24,
  EFBIG: 27,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  EPIPE: 32,
  ENAMETOOLONG: 36,
  ELOOP: 40,
};

const SYSTEM_HELP: Record<string, string> = {
  ENOENT: 'check the name; a relative one starts from the folder that the program is run in',
  EEXIST: "remove the file, or open it with STATUS='UNKNOWN' or STATUS='REPLACE'",
  ESPIPE: 'a pipe or terminal cannot go back that far; OPEN a file instead',
};

export function systemFailure(error: FileError, prefix = ''): Condition {
  const iostat = ERRNO[error.code] ?? Iostat.system;
  return new Condition(iostat, prefix + error.message, { help: SYSTEM_HELP[error.code] });
}

/** Inside a worker: puts the service calls of an I/O statement together, and says what it does to its unit. */

import type { ServiceCall } from '../../program/expressions.js';
import { IO_SPECIFIERS, IO_VERBS } from '../../program/io.js';
import { UnitUse } from '../journal/journal.js';

const USES: Record<(typeof IO_VERBS)[number], UnitUse> = {
  read: UnitUse.read,
  write: UnitUse.record,
  flush: UnitUse.record,
  bytes: UnitUse.record,
  open: UnitUse.open,
  close: UnitUse.close,
  inquire: UnitUse.inquire,
  rewind: UnitUse.position,
  backspace: UnitUse.position,
  endfile: UnitUse.position,
};

export class UnitRecorder {
  /** Those that have begun and not yet started their transfer, innermost last. */
  private readonly statements: { use: UnitUse; unit?: number }[] = [];

  /** Yields the statement when all its specifiers are known, unless it names no unit. */
  follow({ name }: ServiceCall, first: number, second: number) {
    const { statements } = this;
    if (name === 'ioBegin') statements.push({ use: USES[IO_VERBS[first]] });
    if (name === 'ioNumber') {
      const [statement, specifier] = [statements[statements.length - 1], IO_SPECIFIERS[first]];
      if (specifier === 'unit') statement.unit = second;
      if (specifier === 'rec' || specifier === 'pos') statement.use = UnitUse.record;
    }
    const { use, unit } = (name === 'ioStart' && statements.pop()) || {};
    return use === undefined || unit === undefined ? undefined : { use, unit };
  }
}

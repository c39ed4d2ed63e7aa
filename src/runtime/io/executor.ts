/** Carries out the I/O statements of one thread, from taking a unit to giving it back. */

import { FileError, type FileStatus } from '../../host/host.js';
import { Handles, IOSTAT_END, IOSTAT_END_OF_RECORD } from '../../program/io.js';
import type { RuntimeContext } from '../context.js';
import { accessBytes } from './bytes.js';
import { Condition, Iostat, systemFailure } from './conditions.js';
import { Connector, negativeUnit } from './connecting.js';
import {
  formOf,
  noteEndOfTransfer,
  startExternalTransfer,
  startInternalTransfer,
} from './data-transfer.js';
import { FormatControl } from './format-control.js';
import { FormattedInput } from './formatted.js';
import { inquireByFile, inquireByUnit } from './inquire.js';
import type { ItemType } from './items.js';
import { backspace, endfile, rewind } from './positioning.js';
import { faultOf } from './report.js';
import type { Statement } from './statement.js';
import { decoded } from './text.js';
import { UnformattedOutput } from './unformatted.js';
import { type LockedSlot, UnitTable } from './unit-table.js';
import type { Unit } from './unit.js';

function handlerFor(iostat: number): number {
  if (iostat === IOSTAT_END) return Handles.end;
  return iostat === IOSTAT_END_OF_RECORD ? Handles.endOfRecord : Handles.error;
}

/** Unit -1 and numbers beyond a default INTEGER name no unit. */
function canExist(number: number): boolean {
  return number === (number | 0) && number !== -1;
}

export class Executor {
  private readonly table: UnitTable;
  private readonly connector: Connector;

  constructor(
    private readonly context: RuntimeContext,
    state: SharedArrayBuffer,
  ) {
    this.table = new UnitTable(context, state);
    this.connector = new Connector(this.table, context.files);
  }

  start(statement: Statement): void {
    try {
      this.perform(statement);
    } catch (error) {
      this.fail(statement, error);
    }
  }

  items(statement: Statement, type: ItemType, size: number, count: number, address: number): void {
    if (statement.iostat !== 0) return;
    try {
      statement.transfer?.items(type, size, count, address);
    } catch (error) {
      this.fail(statement, error);
    }
  }

  /** For the expressions of a format. It yields 0 after a condition. */
  controlFormat(statement: Statement, work: (control: FormatControl) => number | void): number {
    const { iostat, transfer } = statement;
    try {
      if (iostat === 0 && transfer instanceof FormatControl) return work(transfer) ?? 0;
    } catch (error) {
      this.fail(statement, error);
    }
    return 0;
  }

  end(statement: Statement): void {
    const { transfer } = statement;
    const unit = statement.locked?.slot.unit;
    try {
      if (statement.iostat === 0 && transfer !== undefined) {
        transfer.finish();
        statement.transfer = undefined;
        if (unit !== undefined) noteEndOfTransfer(statement, unit);
      }
      if (unit?.channel.device.seekable === false) unit.channel.flush();
    } catch (error) {
      this.fail(statement, error);
    }
    if (transfer instanceof FormattedInput) statement.answer('size', transfer.size);
    this.release(statement);
  }

  /**
   * Ends a statement that the thread will not come back to. The lines that it has finished come
   * out and, as in gfortran, the unfinished one does not. An unformatted record gets its lengths.
   */
  abandon(statement: Statement): void {
    try {
      const { transfer, iostat } = statement;
      if (transfer instanceof UnformattedOutput && iostat === 0) transfer.abandon();
      const unit = statement.locked?.slot.unit;
      if (unit?.isTerminalOutput) unit.channel.flush();
    } catch {
      // The run is ending for another reason, which is the one to report.
    }
    this.release(statement);
  }

  private perform(statement: Statement): void {
    const { context, connector } = this;
    switch (statement.verb) {
      case 'read':
      case 'write':
        if (statement.internal !== undefined) {
          statement.record.attach(statement.internal);
          statement.transfer = startInternalTransfer(statement, context);
        } else {
          const unit = connector.unitFor(this.acquire(statement), formOf(statement));
          statement.transfer = startExternalTransfer(statement, context, unit);
        }
        return;
      case 'open':
        if (statement.asks('newunit')) statement.unit = this.table.reserveNewUnit();
        return connector.open(statement, this.acquire(statement));
      case 'close':
        if (!canExist(statement.unit ?? -1)) return;
        return connector.close(statement, this.acquire(statement));
      case 'inquire':
        return this.inquire(statement);
      case 'rewind': {
        const { unit } = this.acquire(statement).slot;
        return unit && rewind(unit);
      }
      case 'backspace': {
        const { unit } = this.acquire(statement).slot;
        if (unit !== undefined) return backspace(unit);
        throw new Condition(Iostat.badUnit, 'Unattached unit', { help: 'OPEN the unit first' });
      }
      case 'endfile': {
        const locked = this.acquire(statement);
        return endfile(locked.slot.unit ?? connector.unitFor(locked, 'FORMATTED'));
      }
      case 'bytes':
        return accessBytes(statement, this.acquire(statement).slot.unit);
      case 'flush':
        return this.flush(statement);
    }
  }

  private acquire(statement: Statement): LockedSlot {
    const { unit = -1 } = statement;
    if (unit !== (unit | 0)) {
      const message = `Unit number in I/O statement too ${unit > 0 ? 'large' : 'small'}`;
      throw new Condition(Iostat.badUnit, message);
    }
    if (!canExist(unit)) throw negativeUnit();
    return (statement.locked = this.table.acquire(unit));
  }

  private release(statement: Statement): void {
    const { locked } = statement;
    statement.locked = undefined;
    if (locked !== undefined) this.table.release(locked);
  }

  /** For INQUIRE and FLUSH, which may name the unit of a statement that is in progress. */
  private withUnit(number: number, action: (unit: Unit | undefined) => void): void {
    if (!canExist(number)) return action(undefined);
    if (this.table.holds(number)) {
      return action(this.table.connectedUnits().find((unit) => unit.number === number));
    }
    const locked = this.table.acquire(number);
    try {
      action(locked.slot.unit);
    } finally {
      this.table.release(locked);
    }
  }

  private flush({ unit: number, handles }: Statement): void {
    const numbers =
      number === undefined ? this.table.connectedUnits().map((unit) => unit.number) : [number];
    for (const each of numbers) {
      this.withUnit(each, (unit) => {
        if (unit === undefined && handles & Handles.error)
          throw new Condition(-Iostat.badUnit, 'Specified UNIT in FLUSH is not connected');
        unit?.channel.flush();
      });
    }
  }

  private inquire(statement: Statement): void {
    const name = statement.text('file');
    const status = name === undefined ? undefined : this.statusOf(name);
    const number =
      status === undefined ? statement.unit : this.connector.unitOfFile(status.identity)?.number;
    if (number === undefined) inquireByFile(statement, name ?? '', status);
    else this.withUnit(number, (unit) => inquireByUnit(statement, number, unit));
    // gfortran keeps unit -1 for internal files. A program that does not ask goes on.
    if (number === -1 && statement.handles & Handles.error) {
      const message = 'Inquire statement identifies an internal file';
      throw new Condition(Iostat.inquireInternalUnit, message);
    }
  }

  /** A file that the program may not look at does not exist for it. */
  private statusOf(name: string): FileStatus | undefined {
    try {
      return this.context.files.status(decoded(name));
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }

  private fail(statement: Statement, error: unknown): void {
    const condition = error instanceof FileError ? systemFailure(error) : error;
    if (!(condition instanceof Condition)) throw error;
    if ((statement.handles & handlerFor(condition.iostat)) === 0)
      throw faultOf(statement, condition);
    statement.iostat = condition.iostat;
    statement.answer('iomsg', condition.message);
    try {
      statement.transfer?.abandon();
    } catch (another) {
      // Only the first condition of a statement counts.
      if (!(another instanceof Condition || another instanceof FileError)) throw another;
    }
  }
}

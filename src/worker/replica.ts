/** Inside a worker: puts together one thread's replica of the interpreter, and runs it. */

import { Fault, Stop, type Finding } from '../diagnostics/fault.js';
import type { ThreadHost } from '../host/host.js';
import { Fuser } from '../interp/fusion.js';
import { Walker } from '../interp/walker.js';
import { Quarantine } from '../runtime/allocator/quarantine.js';
import { createStorageServices } from '../runtime/allocator/services.js';
import type { RuntimeContext } from '../runtime/context.js';
import { tooDeep } from '../runtime/frames.js';
import { allocateSegment } from '../runtime/heap.js';
import { createIoServices } from '../runtime/io/index.js';
import { Ending } from '../runtime/layout.js';
import { Memory } from '../runtime/memory.js';
import { createSystemServices } from '../runtime/system/system.js';
import { createTextServices } from '../runtime/text.js';
import { createAffinityServices } from '../threads/affinity.js';
import { runtimeLocks } from '../threads/mutex.js';
import { createThreadServices } from '../threads/services.js';
import { threadTerminal } from '../threads/terminal.js';
import { Thread } from '../threads/thread.js';
import { Aborted, endRun } from '../threads/wait.js';
import { merged } from '../typed/tables.js';
import { HotTier } from '../wasm/tier.js';
import type { Job, Report, ThreadEnd } from '../supervisor/job.js';
import { attachObservers } from './observers.js';

export function runReplica(job: Job, host: ThreadHost): Report {
  const { id, program, settings } = job;
  const memory = new Memory(job.memory);
  const thread = new Thread(id, memory, program, settings.thread);
  const observers = attachObservers(job, thread, host);
  const context: RuntimeContext = {
    memory,
    files: host.files(settings.files),
    clock: observers.clock ?? host.clock(job.cpuStart),
    terminal: threadTerminal(thread),
    locks: runtimeLocks(thread),
    settings: settings.runtime,
    sleep: (seconds) => thread.sleep(seconds),
  };
  const io = createIoServices(context, job.ioState);
  const services = merged(
    createTextServices(memory),
    createStorageServices(context, thread.scheduler && new Quarantine(thread)),
    createSystemServices(context, job.systemState, thread.randomStream),
    createThreadServices(thread),
    createAffinityServices(thread, context),
    io,
  );
  const walker = new Walker(thread, services);
  if (settings.engine !== 'tree' && !walker.accesses && job.memory instanceof WebAssembly.Memory) {
    walker.tier = new HotTier(walker, job.memory, job.codeLog, settings.engine === 'wasm', host);
  } else {
    walker.fuser = new Fuser(host, observers.isLong);
  }

  let end: ThreadEnd | undefined;
  try {
    if (id === 0) allocateSegment(memory, program.staticData, 'static data');
    if (job.observation.trace) {
      // Specialising and compiling would otherwise take up most of the picture of a small program.
      walker.prepare();
    }
    observers.begin();
    if (id !== 0) walker.forker.serve();
    walker.runMain();
    end = { kind: 'stopped', exitCode: 0 };
  } catch (thrown) {
    end = endOf(thrown);
  }
  try {
    if (end !== undefined) observers.beforeEnd();
  } catch (thrown) {
    end = endOf(thrown);
  }
  const first = end !== undefined && endRun(memory.words, Ending.byThread);
  io.abandonStatements();
  const report: Report = first ? { end } : {};
  if (walker.tier) report.compilations = walker.tier.compilations;
  observers.finish(report);
  return report;
}

function endOf(thrown: unknown): ThreadEnd | undefined {
  if (thrown instanceof Aborted) return undefined;
  if (thrown instanceof Stop) return { kind: 'stopped', exitCode: thrown.exitCode };
  return { kind: 'faulted', finding: findingOf(thrown) };
}

function findingOf(thrown: unknown): Finding {
  if (thrown instanceof Fault) return thrown.finding;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  // In the words of V8 and of Firefox.
  if (/^(Maximum call stack|too much recursion)/.test(message)) {
    const help =
      'the stack is full, and a browser has a small one; look for a recursion that never ends';
    return { ...tooDeep().finding, help };
  }
  // Only an address that no check has seen, such as a stray argument's, can lie outside the memory.
  if (/outside the bounds of the DataView|memory access out of bounds/.test(message))
    return { code: 'bounds', message: "an argument lies outside all of the program's data" };
  return { code: 'internal', message: `ompf itself has failed: ${message}` };
}

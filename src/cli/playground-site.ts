/** The files of the playground: those that the build made, and the menu of lessons. */

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../diagnostics/exit-codes.js';
import { makeFolder } from '../host/node/folders.js';
import { replaceFile } from '../host/node/whole-files.js';
import { courseOf, type Course, type Site } from '../playground/course.js';
import { displayText, splitLines } from '../source/decode.js';
import { LIMITS } from '../source/limits.js';

const SERVICE_WORKER = 'service-worker.js';
const MENU = 'site.json';

const besideTheCode = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Node's own message names the call and the path, which `what` says better. */
function attempt<T>(what: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new UsageError(`cannot ${what}: ${/^\w+: ([^,]+)/.exec(message)?.[1] ?? message}`);
  }
}

function courseIn(folder: string, id: string, title: string): Course {
  const read = (name: string) =>
    splitLines(fs.readFileSync(path.join(folder, name)), LIMITS.sourceLines)
      .map((line) => `${displayText(line)}\n`)
      .join('');
  const isFile = (name: string) =>
    fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile();
  const course = attempt(`read the lessons in ${folder}`, () => {
    const names = fs.readdirSync(folder).filter((name) => !name.startsWith('.') && isFile(name));
    return courseOf(id, title, names, read);
  });
  if (course.parts.length === 0) throw new UsageError(`${folder} holds no Fortran program`);
  return course;
}

/** By name. A teacher's lessons come before ompf's own. */
export function siteFiles(lessons: string | undefined, isStatic: boolean): Map<string, Buffer> {
  const built = besideTheCode('playground');
  if (!fs.existsSync(built)) throw new UsageError('the playground is not built: npm run build');
  const files = new Map<string, Buffer>(
    fs.readdirSync(built).map((name) => [name, fs.readFileSync(path.join(built, name))]),
  );
  const courses = [courseIn(besideTheCode('../programs'), 'ompf', 'More programs')];
  if (lessons !== undefined)
    courses.unshift(courseIn(lessons, 'lessons', path.basename(path.resolve(lessons))));
  files.set(MENU, Buffer.from(JSON.stringify({ courses, isStatic } satisfies Site)));

  const worker = files.get(SERVICE_WORKER);
  // On a port of this machine, it would outlive the server and answer for the next one.
  files.delete(SERVICE_WORKER);
  if (!isStatic) return files;
  const hash = createHash('sha256');
  for (const bytes of files.values()) hash.update(bytes);
  const site = JSON.stringify({ files: [...files.keys()], digest: hash.digest('hex') });
  return files.set(SERVICE_WORKER, Buffer.from(`const SITE = ${site};\n${worker}`));
}

/** It replaces an earlier export, but no file of anything else. */
export function exportSite(folder: string, lessons: string | undefined): void {
  const files = siteFiles(lessons, true);
  const has = (name: string) => fs.existsSync(path.join(folder, name));
  attempt(`write the playground into ${folder}`, () => {
    const isOurs =
      has(MENU) && /^{"courses":/.test(fs.readFileSync(path.join(folder, MENU), 'utf8'));
    const inTheWay = isOurs ? undefined : [...files.keys()].find(has);
    if (inTheWay !== undefined)
      throw new UsageError(
        `${path.join(folder, inTheWay)} is in the way; export into a new folder`,
      );
    makeFolder(path.resolve(folder));
    // The menu comes first, since it marks the folder as an export.
    for (const name of new Set([MENU, ...files.keys()]))
      replaceFile(path.join(folder, name), [files.get(name) ?? Buffer.of()]);
  });
}

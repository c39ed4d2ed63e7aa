/** What a file may define, found without parsing it, so that only the files that are needed are parsed. */

import type { SourceFile, SourceOptions } from '../source/options.js';
import { SourceReader, type IncludeFiles } from '../source/reader.js';
import { Abandoned, Report } from '../source/report.js';
import { skimmedTexts } from './skim.js';
import { commonName, moduleName, type GlobalName } from './symbols.js';

export interface Outline {
  /** All that the file defines, and perhaps more. */
  names: Set<GlobalName>;
  /** False if the file surely has no main program. */
  mayHaveMain: boolean;
}

const PROCEDURE = /^(?!END)(?:[A-Z][^']*?)??(?:SUBROUTINE|FUNCTION)([A-Z][\w$]*)(?:$|[(*])/;
const OTHER_HEADING = /^(MODULE(?!PROCEDURE)|BLOCKDATA|ENTRY)([\w$]*)(?:$|\()/;
const END = /^END(?:(?:PROGRAM|SUBROUTINE|FUNCTION|MODULE|BLOCKDATA)[\w$]*)?$/;
const PROGRAM = /^PROGRAM[\w$]+$/;
const MAY_INITIALIZE = /^DATA|::.*=|^(?:INTEGER|REAL|DOUBLE|COMPLEX|LOGICAL|CHARACTER|BYTE).*\//;
const BLOCK_NAME = /\/([\w$]*)\//g;

/** `texts` are statements, in capitals and without blanks. */
function outlineOfTexts(texts: Iterable<string>): Outline {
  const names = new Set<GlobalName>();
  const blocks = new Set<GlobalName>();
  let mayInitialize = false;
  let unmatchedEnds = 0;
  let hasProgram = false;
  for (const text of texts) {
    const procedure =
      /SUBROUTINE|FUNCTION/.test(text) && !/=(?![^(]*\))/.test(text) && PROCEDURE.exec(text)?.[1];
    const [, keyword, name] = OTHER_HEADING.exec(text) ?? [];
    if (procedure) names.add(procedure);
    if (name) names.add(keyword === 'MODULE' ? moduleName(name) : name);
    if (procedure || (keyword && keyword !== 'ENTRY')) unmatchedEnds--;
    if (END.test(text)) unmatchedEnds++;
    hasProgram ||= PROGRAM.test(text) || unmatchedEnds > 0;
    mayInitialize ||= MAY_INITIALIZE.test(text);
    if (!text.startsWith('COMMON')) continue;
    if (text['COMMON'.length] !== '/') blocks.add(commonName(''));
    for (const [, block] of text.matchAll(BLOCK_NAME)) blocks.add(commonName(block));
  }
  if (mayInitialize) for (const block of blocks) names.add(block);
  return { names, mayHaveMain: hasProgram };
}

export function outlineOf(file: SourceFile, options: SourceOptions, files: IncludeFiles): Outline {
  const skimmed = skimmedTexts(file, options);
  return skimmed ? outlineOfTexts(skimmed) : outlineByReading(file, options, files);
}

export function outlineByReading(
  file: SourceFile,
  options: SourceOptions,
  files: IncludeFiles,
): Outline {
  const report = new Report(Infinity);
  const reader = new SourceReader(options, files, report);
  function* texts(): Generator<string> {
    for (const { text, directive } of reader.read(file)) if (!directive) yield text;
  }
  try {
    const outline = outlineOfTexts(texts());
    if (!report.hasSkippedUnits) return outline;
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  // Whoever needs what a refused file seems to define is to be told why it was refused.
  const lines = reader.lines.get(file.name) ?? [];
  return outlineOfTexts(lines.map((line) => line.replace(/\s+|!.*/g, '').toUpperCase()));
}

import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { explain } from '../../dist/index.js';
import { sarifOf } from '../../src/check/sarif.js';
import { fortran, ompf, scratch } from '../support/ompf.js';

const require = createRequire(import.meta.url);
const ajv = new Ajv({ schemaId: 'auto', logger: false });
ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
const validate = ajv.compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));

const uriOf = ({ locations }) => locations[0].physicalLocation.artifactLocation.uri;

test.each([
  ['a race', fortran('C$OMP PARALLEL DO\nDO I = 1, 40\nN = N + I\nEND DO\nEND'), ['data-race']],
  ['a syntax error', fortran('X = (1\nEND'), ['syntax']],
  ['an empty file', '', [expect.any(String)]],
  ['nothing', fortran('END'), []],
])(
  'the log for %s is valid, with a described rule and a place for each result',
  async (_, text, codes) => {
    const cwd = scratch({ 'two words.f': text });
    const log = JSON.parse(
      (await ompf(['check', 'two words.f', '--format=sarif'], { cwd })).stdout,
    );
    validate(log);
    expect(validate.errors).toBeNull();
    const [{ results, tool }] = log.runs;
    expect(results.map(({ ruleId }) => ruleId)).toEqual(codes);
    for (const result of results) {
      const { summary, rule } = explain(result.ruleId);
      expect(tool.driver.rules[result.ruleIndex]).toMatchObject({
        id: result.ruleId,
        shortDescription: { text: summary },
        fullDescription: { text: expect.stringContaining(rule.split('\n')[0]) },
      });
      expect(uriOf(result)).toBe('two%20words.f');
      expect(result.locations[0].physicalLocation.region.startLine).toBeGreaterThan(0);
    }
  },
);

test.each([
  ['src/a.f', 'src/a.f'],
  ['./a#1.f', 'a%231.f'],
  ['/home/zoë/a.f', 'file:///home/zo%C3%AB/a.f'],
  ['.\\src\\a.f', 'src/a.f'],
  ['C:\\My Work\\a.f', 'file:///C:/My%20Work/a.f'],
  ['\\\\server\\share\\a.f', 'file://server/share/a.f'],
])('the file %j is at %s', (file, uri) => {
  const diagnostic = { code: 'syntax', severity: 'error', message: '', file, line: 1, column: 1 };
  const result = { diagnostics: [diagnostic], coverage: { teams: [], schedules: 0 } };
  const log = sarifOf({ result, lines: new Map() }, '1.0.0');
  expect(uriOf(log.runs[0].results[0])).toBe(uri);
});

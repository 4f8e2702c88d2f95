import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import manifest from '../../../package.json';
import { CHECK_IDS, CHECKS, type Problem } from '../../checks/report';
import type { Place } from '../../model/analysis';
import type { Compared } from '../baseline';
import { shortened, shown } from '../terminal';
import { countsOf } from './findings';

const RULES = [
  {
    id: 'invalid-states',
    name: 'InvalidStates',
    shortDescription: { text: 'The fields of a type allow invalid states' },
    fullDescription: {
      text: 'The fields depend on each other, yet the type accepts every combination of them.',
    },
    help: {
      text: 'Run `state-matrix analyze FILE:LINE` to see the states, and `state-matrix migrate FILE:LINE` to write the union.',
    },
    defaultConfiguration: { level: 'note' },
  },
  {
    id: 'leak',
    name: 'ReachableInvalidState',
    shortDescription: { text: 'The code reaches a state that contradicts itself' },
    fullDescription: { text: 'A write sets some fields and leaves others as they were in the state before.' },
    help: { text: 'Reset the other fields in this write, or migrate the type to a discriminated union.' },
    defaultConfiguration: { level: 'warning' },
  },
] as const;

const CHECK_RULES = CHECK_IDS.map((id) => ({ id, shortDescription: { text: CHECKS[id] } }));

const BASELINE_STATES = { new: 'new', worse: 'updated', accepted: 'unchanged' } as const;

/** SARIF 2.1.0. */
export function findingsSarif(
  findings: readonly Compared[],
  problems: readonly Problem[],
  warnings: readonly string[],
): object {
  const notifications = warnings.map((text) => ({ level: 'warning', message: messageOf(shortened(text)) }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: manifest.displayName,
            semanticVersion: manifest.version,
            rules: [...RULES, ...CHECK_RULES],
          },
        },
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(process.cwd()).href.replace(/\/?$/, '/') } },
        columnKind: 'utf16CodeUnits',
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        results: [...findings.flatMap(resultsOf), ...problems.map(problemResult)],
      },
    ],
  };
}

function resultsOf(finding: Compared): object[] {
  const { name, fields, place, state } = finding;
  const result = (ruleIndex: 0 | 1, text: string, where: Place, identity: string): object => ({
    ruleId: RULES[ruleIndex].id,
    ruleIndex,
    level: RULES[ruleIndex].defaultConfiguration.level,
    message: messageOf(text),
    locations: [locationOf(where)],
    partialFingerprints: {
      'stateMatrix/v1': createHash('sha256')
        .update([shown(place.file), name, identity].join('\0'))
        .digest('hex'),
    },
    baselineState: state && BASELINE_STATES[state],
  });
  return [
    result(0, `${name} has ${countsOf(finding)} (${fields.join(', ')}).`, place, fields.join()),
    ...finding.warnings.map((leak) => ({
      ...result(1, leak.text, leak.place, leak.text + leak.place.code),
      relatedLocations: [{ id: 1, ...locationOf(place), message: messageOf(`${name} is declared here.`) }],
    })),
  ];
}

function problemResult({ id, level, message, place }: Problem): object {
  return {
    ruleId: id,
    ruleIndex: RULES.length + CHECK_IDS.indexOf(id),
    level,
    message: messageOf(message),
    locations: [locationOf(place)],
  };
}

function locationOf({ file, line, column }: Place): object {
  const uri = shown(file).split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: 'SRCROOT' },
      region: { startLine: line, startColumn: column },
    },
  };
}

/** Brackets would start a link, and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[[\]]/g, String.raw`\$&`).replace(/[{}]/g, '$&$&') };
}

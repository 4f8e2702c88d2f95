import type { Study } from '../evidence/study';
import { wordPattern } from '../evidence/words';
import type { Analysis, Place } from '../model/analysis';
import type { Blocker, FileChange } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { tooLargeMessage } from '../project/limits';

const LONGEST_CODE = 160;

export function outsideBlocker({ file, before, edits }: FileChange): Blocker {
  const { start = 0, end = 0 } = edits[0] ?? {};
  return {
    place: placeInText(file, before, start, end),
    reason: 'This file would have to change, and it is outside the workspace.',
    remedy: 'Open the folder that holds the whole repository, and migrate from there.',
  };
}

/** No checker sees a file past the size limit, so a use in it can be neither rewritten nor verified. */
export function tooLargeBlockers(
  codebase: Codebase,
  tooLarge: ReadonlySet<string>,
  { subject, group }: Study,
): Blocker[] {
  if (tooLarge.size === 0 || subject.kind === 'useState') return [];
  const names = wordPattern([subject.name, ...group.map(({ field }) => field)]);
  return codebase.filesThatSee(subject.file, subject.nameNode.getStart()).flatMap((file) => {
    const found = tooLarge.has(file) ? names.exec(codebase.text(file)) : null;
    if (!found) return [];
    return {
      place: placeInText(file, found.input, found.index, found.index + found[0].length),
      reason: `${tooLargeMessage('This file')} It may use \`${subject.name}\`.`,
      remedy: 'Split the file, or use the boundary style.',
    };
  });
}

function placeInText(file: string, text: string, start: number, end: number): Place {
  const lines = text.slice(0, start).split(/\r\n?|\n/);
  const column = (lines.at(-1)?.length ?? 0) + 1;
  const [code = ''] = text.slice(start - column + 1, start + LONGEST_CODE).split(/[\r\n]/, 1);
  return { file, line: lines.length, column, start, end, code: code.trim().slice(0, LONGEST_CODE) };
}

/** Independent flag parameters are the exception: they become named options. */
export function needlessBlocker({ name, kind, invalid, place }: Analysis): Blocker | undefined {
  if (invalid !== '0' || kind === 'parameters') return undefined;
  return {
    place,
    reason: `Every combination of the fields of \`${name}\` is valid, so a union would rule nothing out.`,
    remedy: 'To migrate it all the same, choose the fields or the rows yourself.',
  };
}

import { languageOf } from '../../languages/language';
import { parseUnit, placeIn } from '../../languages/parse';
import { gist, lastNameIn, type Cause } from '../cause';
import { addedBy, type Patch } from '../patch';
import { accountsFor, mayAccountFor } from '../relevance';
import type { FixCommit } from '../select';
import { changesIn, type Change, type Reading } from './change';
import { loosenedFields } from './decoded-fields';
import { addedChecks, checkedKeys, removedCasts, removedUnwraps } from './guards';
import { addedAwaits, addedRejections, forgottenResets, sentinels, wrongWords } from './values';

/** Each is also given the lines that the whole commit adds. */
const READERS: readonly ((change: Change, added: string) => Reading[])[] = [
  removedUnwraps,
  removedCasts,
  addedRejections,
  sentinels,
  checkedKeys,
  addedChecks,
  forgottenResets,
  addedAwaits,
  wrongWords,
];

/** Parsing is slow, and every change that is read adds one of these. */
const TELLING =
  /\b(None|nil|null|[fF]alse|isinstance|await|raise|throw|require\w*|assert|guard|if|or|and|is)\b|\.get\(|==|\?|: .+ = /;

/** The weaknesses that a fix of Python, Kotlin or Swift repairs. With no checker, none has a proof. */
export function inspectOthers(commit: FixCommit, { files, size }: Patch): Cause[] {
  const own = files.filter(
    (file) =>
      languageOf(file.path) && TELLING.test(addedBy(file)) && mayAccountFor(commit, size, addedBy(file)),
  );
  const addedLines = files.map(addedBy).join('\n');
  return own.flatMap((file) => {
    const language = languageOf(file.path);
    if (!language) return [];
    const [before, after] = [
      parseUnit(language, file.oldPath, file.before),
      parseUnit(language, file.path, file.after),
    ];
    const readings = [
      ...changesIn(file, before, after).flatMap((change) =>
        READERS.flatMap((read) => read(change, addedLines)),
      ),
      ...loosenedFields(before, after),
    ];
    return readings.flatMap(
      ({ about, added, symptom, isGuard, isPartial = false, ...wording }, at): Cause[] => {
        const { name, names, typeDepth, span } = about;
        const isFirst = readings.findIndex((other) => other.about.name === name) === at;
        if (!isFirst || !accountsFor(commit, size, { symptom, word: lastNameIn(name), lines: 1 })) return [];
        const loose = gist(before.text.slice(span.start, span.end));
        const anchor = {
          path: file.oldPath,
          line: placeIn(before, span).line,
          names,
          typeDepth,
          isLoose: (now: string) => (typeDepth ? now === loose : now.includes(loose)),
        };
        const { line, code } = placeIn(after, added);
        return [
          {
            ...wording,
            name,
            anchor,
            path: file.path,
            oldPath: file.oldPath,
            line,
            guard: isGuard ? code : undefined,
            isPartial,
          },
        ];
      },
    );
  });
}

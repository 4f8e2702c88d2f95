import { expect, it } from 'vitest';
import { commentRules, valuesListedIn } from '../../src/model/comment-rules';
import { describeCube } from '../../src/model/describe';
import type { FactAxis } from '../../src/model/facts';

const place = { file: '/a.ts', line: 1, column: 1, start: 0, end: 0, code: '' };
const axis = (field: string, kind: FactAxis['kind'], values: string[], comment = ''): FactAxis => ({
  field,
  kind,
  values,
  comment,
  place,
  optional: kind === 'presence',
});

function forbiddenBy(comment: string) {
  const axes = [
    axis('plan', 'tag', ['trial', 'paid']),
    axis('ok', 'flag', ['false', 'true']),
    axis('url', 'presence', ['absent', 'present']),
    axis('note', 'presence', ['absent', 'present'], comment),
  ];
  return commentRules({ axes, comment: '', place }).flatMap(({ forbids }) =>
    forbids.map((cube) => describeCube(cube, axes).replaceAll('`', '')),
  );
}

it.each([
  ['Only when paid.', ['plan is trial and note is present', 'plan is paid and note is absent']],
  ['Optional; only for "trial".', ['plan is paid and note is present']],
  ['Undefined unless `ok` is true.', ['ok is false and note is present', 'ok is true and note is absent']],
  ['Set if the call failed.', ['ok is true and note is present', 'ok is false and note is absent']],
  ['Cannot be used together with url.', ['url is present and note is present']],
  [
    'Should not be populated if `ok` is true.',
    ['ok is true and note is present', 'ok is false and note is absent'],
  ],
  ['A note for the customer.', []],
  ['Useful when you only want the trial.', []],
  ['Shown on the page that lists everything the customer has paid for this year.', []],
])('reads the comment %j', (comment, forbidden) => {
  expect(forbiddenBy(comment)).toEqual(forbidden);
});

it.each([
  ['"http" or "ssh"', ['http', 'ssh']],
  ['One of: red, green or blue', ['red', 'green', 'blue']],
  ['open | closed', ['open', 'closed']],
  ['For example "a" or "b"', []],
  ['The name', []],
])('lists the values in %j', (comment, values) => {
  expect(valuesListedIn(comment)).toEqual(values);
});

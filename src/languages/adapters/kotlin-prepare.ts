import { blank } from './adapter';

const OPENS_A_BODY = /\b(?<!::)(class|object|interface)\b.*\{/;
/** A string or a comment, which stays as it is, or else the space before a closing brace. */
const BEFORE_BRACE = /"(?:\\.|[^"\\])*"|'\\?.'|\/\/.*| (?=\})/g;

/** Respells what the grammar cannot parse, and moves no other character. */
export function prepareKotlin(text: string): string {
  return (
    text
      .replace(/\$\$+(?=")/g, blank)
      .replace(/;(?=[ \t]*(private|protected|internal) set\b)/g, blank)
      .replace(/^[ \t]*context\(\w+:[^()\n]*\)/gm, blank)
      .replace(/(@\w+\s+)+(?=get\(\)\s*[={])/g, blank)
      // A type test can go either way already, so its guard may as well be a second condition.
      .replace(/^([ \t]*is [\w.<>*]+) if (?=.*->)/gm, '$1,   ')
      // The grammar wants a line end after a type's last member.
      .replace(/^.* \}.*/gm, (line) => (OPENS_A_BODY.test(line) ? withBodiesBroken(line) : line))
  );
}

function withBodiesBroken(line: string): string {
  return line.replace(BEFORE_BRACE, (match) => (match === ' ' ? '\n' : match));
}

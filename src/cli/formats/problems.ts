import type { Problem } from '../../checks/report';
import { at, counted, paint, printable, shown } from '../terminal';

export function problemsJson(problems: readonly Problem[]): object[] {
  return problems.map(({ id, level, message, place: { file, line, column } }) => ({
    file: shown(file),
    line,
    column,
    id,
    level,
    message,
  }));
}

export function problemsText(problems: readonly Problem[]): string[] {
  if (problems.length === 0) return [];
  const notes = problems.filter(({ level }) => level === 'note').length;
  return [
    ...problems.map(
      ({ id, level, message, place }) =>
        `${paint(level === 'warning' ? 'yellow' : 'dim', level)} ${paint('cyan', at(place))}  ${printable(message)} ${paint('dim', `[${id}]`)}`,
    ),
    `The checks on unions gave ${counted(problems.length - notes, 'warning')} and ${counted(notes, 'note')}.`,
    '',
  ];
}

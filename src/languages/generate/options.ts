import { listOf } from '../../model/describe';
import { InputError } from '../../model/input-error';
import type { Choices } from '../../model/plan';
import { LANGUAGES, languageOf } from '../language';

/** Refuses the flags that only a TypeScript migration can honour. A config file's defaults are simply not used. */
export function requireGenerable(file: string, { style, ...rest }: Partial<Omit<Choices, 'variants'>>): void {
  const language = languageOf(file);
  const flags = [
    ...(style === 'keep' || style === 'tag' ? [`--style ${style}`] : []),
    ...Object.entries(rest).flatMap(([key, value]) =>
      value ? `--${key.replace(/[A-Z]/, '-$&').toLowerCase()}` : [],
    ),
  ];
  if (!language || flags.length === 0) return;
  throw new InputError(
    `${listOf(flags, 'and')} cannot be used for ${LANGUAGES[language].title}. There, migrate adds a sum type beside the old one and rewrites no call site.`,
  );
}

import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { rename } from '../logic/edits';
import { TextField } from '../toolkit';
import { useView } from './context';
import { Banner } from './parts';

interface Props {
  readonly name: string;
  /** `byKey` is true where the user ended it from the keyboard, and so expects the focus back. */
  readonly onDone: (byKey: boolean) => void;
}

/** Enter or leaving the box renames a variant or a parent state. Escape does not. */
export function RenameBox({ name, onDone }: Props): ReactNode {
  const { edit } = useView();
  const [text, setText] = useState(name);
  const [problem, setProblem] = useState<string>();
  const done = useRef(false);
  const finish = (commit: boolean, byKey: boolean): void => {
    if (done.current) return;
    const refusal = commit ? edit(rename(name, text.trim())) : undefined;
    setProblem(refusal);
    done.current = !(refusal && byKey);
    if (done.current) onDone(byKey);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    event.stopPropagation();
    finish(event.key === 'Enter', true);
  };
  return (
    <div className="rename-box" onClick={(event) => event.stopPropagation()}>
      <TextField
        autoFocus
        label={`New name for ${name}`}
        value={text}
        onInput={setText}
        onKeyDown={onKeyDown}
        onBlur={() => finish(true, false)}
      />
      {problem && <Banner tone="error">{problem}</Banner>}
    </div>
  );
}

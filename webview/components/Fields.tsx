import type { ReactNode } from 'react';
import { counted } from '../../src/extension/shared/words';
import { host } from '../host';
import { Checkbox, Dropdown } from '../toolkit';
import { useView } from './context';
import { Action, Section } from './parts';

const OWN = 'own';

/** Which fields the matrix covers: one of the groups that the code suggests, or the user's own. */
export function Fields(): ReactNode {
  const { analysis, space } = useView().matrix;
  const current = space.axes.map(({ field }) => field);
  const choose = (fields?: readonly string[]): void => host.send({ type: 'fields', fields });
  const toggle = (field: string): void =>
    choose(current.includes(field) ? current.filter((other) => other !== field) : [...current, field]);
  const group = analysis.groups.findIndex(
    (fields) => fields.length === current.length && fields.every((field) => current.includes(field)),
  );
  const groups = analysis.groups.map((fields, index): [string, string] => [String(index), fields.join(', ')]);
  const others = groups.length - (group < 0 ? 0 : 1);
  return (
    <Section
      title="Fields"
      summary={`${current.length} of ${analysis.axes.length}${others > 0 ? `, ${counted(others, 'other group')}` : ''}`}
      startsOpen={false}
      actions={
        <>
          <Action
            icon="check-all"
            label="Add every field"
            disabled={current.length === analysis.axes.length}
            onClick={() => choose(analysis.axes.map(({ field }) => field))}
          />
          <Action icon="discard" label="Back to the suggested fields" onClick={() => choose()} />
        </>
      }
    >
      {others > 0 && (
        <div className="form">
          <span>Group</span>
          <Dropdown
            label="Group"
            value={group < 0 ? OWN : String(group)}
            options={group < 0 ? [[OWN, 'Your own'], ...groups] : groups}
            onChange={(picked) =>
              picked !== OWN && choose(picked === '0' ? undefined : analysis.groups[+picked])
            }
          />
        </div>
      )}
      <ul className="fields">
        {analysis.axes.map(({ field, values, related }) => (
          <li key={field}>
            <Checkbox label={field} checked={related} onToggle={() => toggle(field)}>
              <code>{field}</code> <span className="muted">{values.join(' | ')}</span>
            </Checkbox>
          </li>
        ))}
      </ul>
    </Section>
  );
}

// The toolkit is no longer maintained, so only this module knows of it.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeProgressRing,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import {
  createElement,
  useEffect,
  useLayoutEffect,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  type RefObject,
} from 'react';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeProgressRing(),
  vsCodeTextField(),
);

type Control = HTMLElement & { value: string };

interface ButtonProps {
  readonly appearance?: 'primary' | 'secondary' | 'icon';
  /** Needed where the content is only an icon. */
  readonly label?: string;
  readonly disabled?: boolean;
  readonly onClick: () => void;
  readonly children: ReactNode;
}

export function Button({
  appearance = 'primary',
  label,
  disabled = false,
  onClick,
  children,
}: ButtonProps): ReactNode {
  const ref = useLabel(label);
  // A disabled control drops the focus, so this one only looks and sounds disabled.
  const props = { ref, appearance, title: label, ariaDisabled: String(disabled) };
  return createElement('vscode-button', { ...props, onClick: disabled ? undefined : onClick }, children);
}

interface CheckboxProps {
  readonly label: string;
  readonly checked: boolean;
  /** Leaves the label to screen readers, and the keyboard to the row that holds the box. */
  readonly inRow?: boolean;
  readonly onToggle: (event: { readonly shiftKey: boolean }) => void;
  readonly children?: ReactNode;
}

export function Checkbox({ label, checked, inRow = false, onToggle, children }: CheckboxProps): ReactNode {
  const ref = useLabel(label);
  useLayoutEffect(() => ref.current?.setAttribute('tabindex', inRow ? '-1' : '0'), [ref, inRow]);
  // The events stop here, or the element would toggle itself and part ways with the state.
  const toggle = (event: MouseEvent | KeyboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    onToggle(event);
  };
  const onKeyDownCapture = (event: KeyboardEvent): void => (event.key === ' ' ? toggle(event) : undefined);
  const props = { ref, checked, onClickCapture: toggle, onKeyDownCapture };
  return createElement('vscode-checkbox', props, inRow ? undefined : (children ?? label));
}

interface DropdownProps<T extends string> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly (readonly [value: T, text: string])[];
  readonly onChange: (value: T) => void;
}

export function Dropdown<T extends string>({ label, value, options, onChange }: DropdownProps<T>): ReactNode {
  const ref = useLabel(label);
  useControlEvent(ref, 'change', (text) => {
    const picked = options.find(([own]) => own === text);
    if (picked && picked[0] !== value) onChange(picked[0]);
  });
  // The element learns of its options a moment after they are rendered.
  useEffect(() => {
    const frame = requestAnimationFrame(() => ref.current && (ref.current.value = value));
    return () => cancelAnimationFrame(frame);
  });
  return createElement(
    'vscode-dropdown',
    { ref, title: label },
    options.map(([own, text]) =>
      createElement('vscode-option', { key: own, value: own, selected: own === value }, text),
    ),
  );
}

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly title?: string;
  readonly autoFocus?: boolean;
  readonly onInput: (value: string) => void;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
  readonly onBlur?: () => void;
}

export function TextField({ label, autoFocus = false, onInput, ...props }: TextFieldProps): ReactNode {
  const ref = useLabel(label);
  useControlEvent(ref, 'input', onInput);
  useLayoutEffect(() => {
    const input = autoFocus ? ref.current?.shadowRoot?.querySelector('input') : undefined;
    input?.focus();
    input?.select();
  }, [ref, autoFocus]);
  return createElement('vscode-text-field', { ref, size: 1, ...props });
}

export function ProgressRing({ label }: { readonly label: string }): ReactNode {
  return createElement('vscode-progress-ring', { ref: useLabel(label) });
}

/** The elements overwrite their label as they are attached. */
function useLabel(label: string | undefined): RefObject<Control | null> {
  const ref = useRef<Control>(null);
  useLayoutEffect(() => {
    if (label !== undefined) ref.current?.setAttribute('aria-label', label);
  }, [label]);
  return ref;
}

function useControlEvent(
  ref: RefObject<Control | null>,
  type: string,
  listener: (value: string) => void,
): void {
  useLayoutEffect(() => {
    const control = ref.current;
    const handle = (): void => listener(control?.value ?? '');
    control?.addEventListener(type, handle);
    return () => control?.removeEventListener(type, handle);
  });
}

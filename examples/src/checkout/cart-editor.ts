export interface CartEditor {
  isEditing: boolean;
  /** -1 when no line is being edited. */
  lineIndex: number;
}

export const closeEditor = (): CartEditor => ({ isEditing: false, lineIndex: -1 });
export const editLine = (lineIndex: number): CartEditor => ({ isEditing: true, lineIndex });

export function editedLine(editor: CartEditor, lines: string[]): string | undefined {
  return editor.isEditing && editor.lineIndex !== -1 ? lines[editor.lineIndex] : undefined;
}

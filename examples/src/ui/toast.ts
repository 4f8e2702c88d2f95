export function toast(text: string, isSuccess: boolean, isWarning: boolean, isError: boolean): void {
  const note = document.createElement('output');
  if (isSuccess) note.className = 'success';
  else if (isWarning) note.className = 'warning';
  else if (isError) note.className = 'error';
  note.textContent = text;
  document.body.append(note);
}

export function watchConnection(): void {
  window.addEventListener('offline', () => toast('You are offline', false, true, false));
  window.addEventListener('error', (event) => toast(event.message, false, false, true));
}

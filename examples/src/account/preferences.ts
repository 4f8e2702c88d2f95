export interface Preferences {
  newsletter: boolean;
  darkMode: boolean;
  nickname?: string;
}

export const defaultPreferences: Preferences = { newsletter: false, darkMode: false };

export function updatePreferences(current: Preferences, changes: Partial<Preferences>): Preferences {
  return { ...current, ...changes };
}

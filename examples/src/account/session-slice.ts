import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import type { User } from '../api';

export interface SessionState {
  status: 'signedOut' | 'signingIn' | 'signedIn' | 'rejected';
  user: User | null;
  error: string | null;
}

const initialState: SessionState = { status: 'signedOut', user: null, error: null };

export const sessionSlice = createSlice({
  name: 'session',
  initialState,
  reducers: {
    signInStarted(state) {
      state.status = 'signingIn';
      state.user = null;
      state.error = null;
    },
    signInSucceeded(state, action: PayloadAction<User>) {
      if (state.status !== 'signingIn') return;
      state.status = 'signedIn';
      state.user = action.payload;
    },
    signInFailed(state, action: PayloadAction<string>) {
      if (state.status !== 'signingIn') return;
      state.status = 'rejected';
      state.error = action.payload;
    },
    signedOut: () => initialState,
  },
});

export const selectGreeting = ({ session }: { session: SessionState }) =>
  session.status === 'signedIn' ? `Hello, ${session.user!.name}` : 'Sign in';

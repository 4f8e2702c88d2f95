import { create } from 'zustand';
import { uploadAvatar } from '../api';

interface AvatarStore {
  isUploading: boolean;
  url: string | null;
  error: Error | null;
  upload: (file: File) => Promise<void>;
}

export const useAvatarStore = create<AvatarStore>()((set) => ({
  isUploading: false,
  url: null,
  error: null,
  upload: async (file) => {
    set({ isUploading: true, url: null, error: null });
    try {
      const url = await uploadAvatar(file);
      set({ isUploading: false, url, error: null });
    } catch (cause) {
      set({ isUploading: false, url: null, error: new Error('The upload failed', { cause }) });
    }
  },
}));

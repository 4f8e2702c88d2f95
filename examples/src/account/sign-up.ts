export function createCustomer(email: string, isBusiness: boolean, wantsNews: boolean, isVerified: boolean) {
  return { email, taxRate: isBusiness ? 0 : 0.2, lists: wantsNews ? ['news'] : [], isVerified };
}

export const signUp = (email: string) => createCustomer(email, false, true, false);
export const importPartner = (email: string) => createCustomer(email, true, true, true);
export const checkOutAsGuest = (email: string) => createCustomer(email, false, false, false);

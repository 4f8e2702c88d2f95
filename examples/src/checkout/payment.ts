export interface Payment {
  status: 'draft' | 'pending' | 'paid' | 'declined';
  amount: number;
  receiptId?: string;
  declineReason?: string;
}

export function createPayment(amount: number): Payment {
  return { status: 'draft', amount };
}

export function submit(payment: Payment): Payment {
  if (payment.status !== 'draft' && payment.status !== 'declined') return payment;
  return { status: 'pending', amount: payment.amount };
}

export function settle(payment: Payment, receiptId: string): Payment {
  if (payment.status !== 'pending') return payment;
  return { status: 'paid', amount: payment.amount, receiptId };
}

export function decline(payment: Payment, declineReason: string): Payment {
  if (payment.status !== 'pending') return payment;
  return { status: 'declined', amount: payment.amount, declineReason };
}

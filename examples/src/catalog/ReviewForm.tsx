import { useReducer } from 'react';
import { postReview } from '../api';
import { Button } from '../ui/Button';

interface ReviewState {
  isSending: boolean;
  isSent: boolean;
  error?: string;
}

type ReviewAction = { type: 'send' } | { type: 'sent' } | { type: 'failed'; error: string };

function reviewReducer(state: ReviewState, action: ReviewAction): ReviewState {
  switch (action.type) {
    case 'send':
      return state.isSent ? state : { isSending: true, isSent: false };
    case 'sent':
      return state.isSending ? { ...state, isSending: false, isSent: true } : state;
    case 'failed':
      return state.isSending ? { ...state, isSending: false, error: action.error } : state;
  }
}

export function ReviewForm({ sku, stars }: { sku: string; stars: number }) {
  const [review, dispatch] = useReducer(reviewReducer, { isSending: false, isSent: false });

  function send() {
    dispatch({ type: 'send' });
    postReview(sku, stars).then(
      () => dispatch({ type: 'sent' }),
      () => dispatch({ type: 'failed', error: 'Your review was not saved' }),
    );
  }

  if (review.isSent) return <p>Thank you!</p>;
  if (review.isSending) return <p>Sending…</p>;
  return <Button primary label={review.error ?? 'Send review'} onClick={send} />;
}

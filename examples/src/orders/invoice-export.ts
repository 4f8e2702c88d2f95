export interface InvoiceExport {
  /** 'queued', 'running' or 'done' */
  status: string;
  percent?: number;
  url?: string;
}

export const queueExport = (): InvoiceExport => ({ status: 'queued' });
export const reportProgress = (percent: number): InvoiceExport => ({ status: 'running', percent });
export const finishExport = (url: string): InvoiceExport => ({ status: 'done', url });

export function exportLabel(job: InvoiceExport): string {
  if (job.status === 'done') return `Download ${job.url!.split('/').pop()}`;
  if (job.status === 'running') return `${job.percent!.toFixed(0)}%`;
  return 'Waiting';
}

import type { Presenter } from '@tailgrid/report';

export const backtestPresenters: readonly Presenter[] = [];

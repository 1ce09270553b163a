import type { Presenter } from '@tailgrid/report';

export const regimePresenters: readonly Presenter[] = [];

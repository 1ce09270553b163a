export {
  BACKEND_NAMES,
  type BackendName,
  ChosenBackend,
  checkBackend,
  describeBackend,
  type UsedBackend,
} from './chosen-backend.ts';

"""Fits one of scikit-learn's estimators on one thread, and prints its processor time and its test errors.

    peer.py ESTIMATOR FILE TRAINING_ROWS

The file holds doubles: PD, LGD, maturity and the risk weight of each row, the training rows first.
"""
import json
import sys
import time

import numpy as np
import sklearn
from sklearn import ensemble
from threadpoolctl import threadpool_limits

ESTIMATORS = {
    "RandomForestRegressor": dict(n_estimators=50, max_features=1.0, n_jobs=1),
    "GradientBoostingRegressor": dict(n_estimators=200, max_depth=8, learning_rate=0.1),
    "HistGradientBoostingRegressor": dict(
        max_iter=200, max_depth=8, learning_rate=0.1, l2_regularization=1,
        max_leaf_nodes=None, min_samples_leaf=1, max_bins=255, early_stopping=False,
    ),
}

name, file, training_rows = sys.argv[1:]
training, test = np.split(np.fromfile(file).reshape(-1, 4), [int(training_rows)])
model = getattr(ensemble, name)(random_state=1, **ESTIMATORS[name])
with threadpool_limits(1):
    start = time.process_time()
    model.fit(training[:, :3], training[:, 3])
    seconds = time.process_time() - start
    errors = test[:, 3] - model.predict(test[:, :3])
rmse, mae = np.sqrt(np.mean(errors**2)), np.mean(np.abs(errors))
print(json.dumps(dict(version=sklearn.__version__, seconds=seconds, rmse=rmse, mae=mae)))

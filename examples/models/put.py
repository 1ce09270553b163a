"""An insurer holds cash and has sold a put: a model that serves Tailgrid's evaluator contract.

On Debian, from the folder that holds proto/:

    apt-get install python3-grpcio python3-protobuf protobuf-compiler protobuf-compiler-grpc
    mkdir stubs
    protoc -I proto --python_out=stubs --grpc_out=stubs \\
        --plugin=protoc-gen-grpc=/usr/bin/grpc_python_plugin proto/tailgrid/v1/evaluator.proto
    PYTHONPATH=stubs /usr/bin/python3 examples/models/put.py 127.0.0.1:7801

Then: tailgrid run examples/models/put-python.yaml
"""

import hashlib
import json
import math
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import grpc
from tailgrid.v1 import evaluator_pb2 as api, evaluator_pb2_grpc

# It must change whenever the figures could: add every module and data file that the model reads.
HASH = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()

DEFAULTS = {"cash": 30, "spot": 100, "strike": 100, "maturity": 10, "rate": 0.02, "drift": 0.05, "volatility": 0.2}


def growth(p, mean, years, normal):
    return math.exp((mean - p.volatility**2 / 2) * years + p.volatility * math.sqrt(years) * normal)


def claim(p, stock, rate, years, normal):
    return math.exp(-rate * years) * max(p.strike - stock * growth(p, rate, years, normal), 0)


def at_one_year(p, scenario):
    (equity,) = scenario.factors
    cash, stock = p.cash * math.exp(p.rate), p.spot * growth(p, p.drift, 1, equity)
    return [cash - claim(p, stock, p.rate, p.maturity - 1, normal) for normal in scenario.normals]


def today(p, scenario):
    stock = p.spot * (1 - scenario.stress.equity_type1_fall)
    rate = math.log1p(scenario.stress.zero_rates[p.maturity - 1])
    return [p.cash - claim(p, stock, rate, p.maturity, normal) for normal in scenario.normals]


class Put(evaluator_pb2_grpc.EvaluatorServiceServicer):
    def IdentifyModel(self, request, context):
        return api.IdentifyModelResponse(hash=HASH, default_parameters_json=json.dumps(DEFAULTS))

    def DescribeModel(self, request, context):
        p = SimpleNamespace(**json.loads(request.parameters_json))
        if p.maturity not in range(1, 101):
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, "maturity must be 1 to 100 whole years")
        description = api.ModelDescription(
            factors=["equity"],
            normals=1,
            discount_factor=math.exp(-p.rate),
            exposures=api.ModelExposures(zero_rates=[math.expm1(p.rate)] * p.maturity, equity=True),
            microseconds_per_projection=3,
        )
        return api.DescribeModelResponse(hash=HASH, description=description)

    def Project(self, request, context):
        p = SimpleNamespace(**json.loads(request.parameters_json))
        response = api.ProjectResponse(hash=HASH)
        for scenario in request.scenarios:
            response.values.extend(today(p, scenario) if scenario.HasField("stress") else at_one_year(p, scenario))
        return response


if __name__ == "__main__":
    server = grpc.server(ThreadPoolExecutor(max_workers=8))
    evaluator_pb2_grpc.add_EvaluatorServiceServicer_to_server(Put(), server)
    port = server.add_insecure_port(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7801")
    server.start()
    print(f"serving on port {port}", flush=True)
    server.wait_for_termination()

"""Submits a capital run over gRPC, follows it, and prints its SCR as JSON.

On Debian, from the folder that holds proto/:

    apt-get install python3-grpcio python3-protobuf protobuf-compiler protobuf-compiler-grpc
    mkdir stubs
    protoc -I proto --python_out=stubs --grpc_out=stubs \\
        --plugin=protoc-gen-grpc=/usr/bin/grpc_python_plugin proto/tailgrid/v1/*.proto
    PYTHONPATH=stubs /usr/bin/python3 examples/python/submit.py 127.0.0.1:7707 --key demo

A token is taken from TAILGRID_TOKEN. The exit codes are those of the tailgrid command.
"""

import argparse
import json
import os
import sys
import time

import grpc
from tailgrid.v1 import capital_pb2, coordinator_pb2 as api, coordinator_pb2_grpc, run_pb2

EXIT_CODES = {
    grpc.StatusCode.INVALID_ARGUMENT: 2,
    grpc.StatusCode.ALREADY_EXISTS: 2,
    grpc.StatusCode.UNAUTHENTICATED: 2,
    grpc.StatusCode.PERMISSION_DENIED: 2,
    grpc.StatusCode.NOT_FOUND: 2,
    grpc.StatusCode.UNAVAILABLE: 3,
}


def run_to_end(coordinator, request, key, metadata):
    """Safe to repeat, since the same key and request are the same run."""
    submission = run_pb2.Submission(study="capital", request=request.SerializeToString(deterministic=True))
    run = coordinator.SubmitRun(api.SubmitRunRequest(submission=submission, idempotency_key=key), metadata=metadata).run
    for update in coordinator.WatchRun(api.WatchRunRequest(run_id=run.id), metadata=metadata):
        run = update.run
        print(f"{run.progress.work_done:.0f} of {run.progress.work_planned:.0f} {run.progress.work_unit}", file=sys.stderr)
    if run.state != api.RUN_STATE_SUCCEEDED:
        sys.exit(f"the run {run.id} did not succeed: {run.failure or 'it was cancelled'}")

    replies = coordinator.FetchRun(api.FetchRunRequest(run_id=run.id), metadata=metadata)
    archive = run_pb2.RunArchive.FromString(b"".join(reply.chunk for reply in replies))
    result = capital_pb2.CapitalResult.FromString(archive.result)
    return {"run": run.id, "scr": result.scr, "digest": run.digest}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("server", help="HOST:PORT")
    parser.add_argument("--key", required=True, help="names the run, such as 2026-Q4")
    parser.add_argument("--tls", action="store_true")
    arguments = parser.parse_args()

    request = capital_pb2.CapitalRequest(
        seed=1, model={"guarantee": {}}, method={"full": {"primaries": 2000, "secondaries": 200}}
    )
    token = os.environ.get("TAILGRID_TOKEN")
    metadata = [("authorization", f"Bearer {token}")] if token else []
    if arguments.tls:
        channel = grpc.secure_channel(arguments.server, grpc.ssl_channel_credentials())
    else:
        channel = grpc.insecure_channel(arguments.server)
    coordinator = coordinator_pb2_grpc.CoordinatorServiceStub(channel)

    for pause in (1, 5, 30, None):
        try:
            print(json.dumps(run_to_end(coordinator, request, arguments.key, metadata)))
            return 0
        except grpc.RpcError as error:
            print(f"{error.code().name}: {error.details()}", file=sys.stderr)
            if error.code() != grpc.StatusCode.UNAVAILABLE or pause is None:
                return EXIT_CODES.get(error.code(), 1)
            time.sleep(pause)


if __name__ == "__main__":
    sys.exit(main())

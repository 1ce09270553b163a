# A sold put, in Python. Start put.py first: its first lines say how.
study: capital
model: {name: put-python, url: 'grpc://127.0.0.1:7801', parameters: {strike: 110}}
method: {name: auto, budget: 1000000}

apiVersion: v2
name: tailgrid
description: Coordinators, aggregators and workers for regulatory tail risk, on a Redis that you provide
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.25.0-0"

#!/bin/sh
# Usage: daily-run.sh RUN_FILE RESULTS_FOLDER [FLAG OF tailgrid submit]...
# Puts today's result in RESULTS_FOLDER/YYYY-MM-DD. It prints nothing unless it fails, so cron sends mail only then.
set -u
run_file=$1 results=$2
shift 2
today=$(date +%F)

for pause in 0 60 600; do
  sleep "$pause"
  # With the key, a second try, or a second machine with the same crontab, joins the first one's run.
  output=$(tailgrid submit "$run_file" --key "daily-$today" --out "$results/$today" "$@" 2>&1)
  status=$?
  # 3 is a cluster that did not answer. 1 is a run that failed and 2 is bad input, which another try would not mend.
  [ "$status" -eq 3 ] || break
done

[ "$status" -eq 0 ] || printf '%s\n' "$output" >&2
exit "$status"

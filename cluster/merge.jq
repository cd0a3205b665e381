# Combines the --json reports of all shards of a check or an exploration into that of the whole:
#   jq -s -f cluster/merge.jq shard-*.json
# It exits with 0 whatever the verdict, and with 5 if the reports are not the shards of one search.

def total(key): map(key) | add;
def totals(key): reduce (map(key | to_entries[]) | .[]) as $e ({}; .[$e.key] += $e.value);
def require(condition; why): if condition then . else error(why) end;

# For one cause: the finding of the first trial, standing for the sightings of all.
def first_finding: (total(.kindsSeen) | unique) as $seen | (total(.causes) // [] | unique) as $causes
    | min_by(.trial) | .kindsSeen = $seen | .kinds = (.kinds + $seen | unique) | .causes = $causes;

length as $count
| require(all(has("corpus") | not); "the shards of a fuzzer are searches of their own, and do not add up")
| require($count > 0 and (map(.shard // "1/1") | sort) == ([range($count) | "\(. + 1)/\($count)"] | sort);
    "give each shard once, not \(map(.shard))")
| require(map([.seed, .depth, .everyPair]) | unique | length == 1; "give every shard the same --seed and flags")
| . as $shards
| .[0] + {
    traces: total(.traces),
    operations: total(.operations),
    skipped: total(.skipped),
    unjudged: total(.unjudged),
    crashStates: total(.crashStates),
    seconds: (map(.seconds) | max),
    cuts: totals(.cuts),
    excused: totals(.excused // {}),
    findings: (total(.findings) | group_by(.cause // .rule) | map(first_finding) | sort_by(.operations, .trial)),
    known: totals(.known),
    knownNotSeen: (reduce .[].knownNotSeen as $unseen (.[0].knownNotSeen; . - (. - $unseen)))
  }
| del(.shard)
| .verdict = if .findings != [] then "fail" elif .operations > 0 and .unjudged == 0 then "pass" else "inconclusive" end
| if has("sequences") then
    .sequences = ($shards | total(.sequences))
    | .depthReached = ($shards | map(.depthReached) | min)
    | .complete = (.verdict == "pass" and .known == {} and .depthReached == .depth)
    # Only a target that behaves differently from run to run can end a shard with a finding that none reports.
    | if .verdict == "pass" and .depthReached < .depth then .verdict = "inconclusive" else . end
  else . end

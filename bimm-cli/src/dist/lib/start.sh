# shellcheck shell=sh
# The end of both Unix launchers: starts $BIMM_JAR with the script's arguments, and with $BIMM_CLASSES if it exists.

# A job of about a second is over before Java's optimising compiler pays for itself, so it gets the quick one alone.
# Results are the same with either.
is_short() {
  for word do
    case $word in
      study | sbc | sensitivity | bench | - | --truth) return 1 ;;
      --bootstrap* | --model* | --draws* | --chains* | --*covariates* | --plugin*) return 1 ;;
    esac
    if [ -f "$word" ] && [ "$(wc -c <"$word")" -gt 100000 ]; then return 1; fi
  done 2>/dev/null
}

terminal=false
if [ -t 2 ]; then terminal=true; fi
level=4
if is_short "$@"; then level=1; fi
set -- -jar "$BIMM_JAR" "$@"
# shellcheck disable=SC2086 # BIMM_JAVA_OPTS is a list of words
set -- ${BIMM_JAVA_OPTS:-} "$@"
if [ -f "${BIMM_CLASSES:-}" ]; then set -- -XX:SharedArchiveFile="$BIMM_CLASSES" "$@"; fi
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xlog:disable -XX:+UseSerialGC -XX:-UsePerfData -XX:TieredStopAtLevel=$level \
  -Dbimm.terminal=$terminal "$@"

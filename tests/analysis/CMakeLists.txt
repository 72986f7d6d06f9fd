multipfa_test(analysis MultiPFA::analysis)

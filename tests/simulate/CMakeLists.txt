multipfa_test(simulate MultiPFA::simulate)

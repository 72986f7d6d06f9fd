multipfa_test(exports MultiPFA::report MultiPFA::OpenMS)

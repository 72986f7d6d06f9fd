multipfa_test(io MultiPFA::io)

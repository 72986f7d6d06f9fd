#pragma once

namespace multipfa::test {

/// As the page of format 1 saves it, with one of each kind of edit.
inline constexpr const char* kExampleEdits =
    R"({"format":"MultiPFA slide edits","format_version":1,"classes":["tumour"],
  "segments":{"count":3,"basis":"5","named":{"3":[{"name":"","into":1},{"name":"wall","into":1},{"name":"","into":2}]}},
  "slides":[{"file":"a.imzML","frame":[1,1,6,3],"basis":{"tissue":"1","map":"","outlines":"","landmarks":[]},
    "threshold":20,"way":"","pieces":{"2":{"unit":"Ann","class":"treated","kept":null,"at":[5,2]}},
    "splits":[{"corners":[[0.5,2.5],[2.5,2.5],[2.5,3.5],[0.5,3.5]],"unit":"","class":"","kept":false}],
    "outlines":[{"class":"tumour","corners":[[0.5,0.5],[1.5,0.5],[1.5,1.5],[0.5,1.5]],"onStain":null},
                {"class":"stroma","corners":[[0,0],[4.5,0],[4.5,1.5],[0,1.5]],"onStain":null}],
    "landmarks":[{"image":[0,0],"slide":[0.5,0.5],"given":false},{"image":[60,0],"slide":[6.5,0.5],"given":false},
                 {"image":[0,30],"slide":[0.5,3.5],"given":false}],"stain":null}]})";

}  // namespace multipfa::test

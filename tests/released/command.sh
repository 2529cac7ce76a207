set -e
cd "$(dirname "$0")/config"
test "$(propertyhelper get url -Dstage=prod)" = "https://prod.example.org:8080"
test "$(propertyhelper list --format shell | tr '\n' ' ')" = "host='test.example.org' port='8080' secure='true' stage='test' url='https://test.example.org:8080' "
test "$(echo '${a:-"b"} $$ ${none}' | propertyhelper expand --no-config --use stringops --escape json)" = '\"b\" $ ${none}'
test "$(propertyhelper run -buildfile build.xml main | tail -n 1)" = "hello a.txt, 2"
propertyhelper explain host --json -propertyfile app.properties | grep -q '"builtFrom"'
propertyhelper check
status=0; echo '${none}' | propertyhelper check - || status=$?; test $status = 1
status=0; propertyhelper get || status=$?; test $status = 2
echo ok

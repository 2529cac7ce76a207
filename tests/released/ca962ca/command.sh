set -e
cd "$(dirname "$0")/config"
test "$(propertyhelper get shop.url)" = "https://shop.example.org:8080/eu/b"
test "$(SHOP_PORT=1 propertyhelper get shop.url --profile dev)" = "https://localhost:1/eu/b"
test "$(propertyhelper get shop.motto --timeout 30)" = "MOTTO"
test "$(echo '$PORT $uri' | propertyhelper expand --config only.json)" = '80 $uri'
propertyhelper list --format json | grep -q '"shop.hosts.0": "a"'
propertyhelper check
cd ../files
test "$(propertyhelper exec --no-config -p app.env -- printenv URL)" = "http://shop@localhost/"
test "$(HOST=db propertyhelper exec -p app.env -- printenv URL)" = "http://shop@db/"
test "$(HOST=db propertyhelper exec --override -p app.env -- printenv HOST)" = "localhost"
test "$(echo '${A:-x} $$ $B' | B=b propertyhelper expand --syntax compose)" = 'x $ b'
test "$(echo '$A $B' | A=a B=b propertyhelper expand --syntax envsubst --only '$A')" = 'a $B'
test "$(echo '{"a":{"b":1}}' > data.txt; propertyhelper get a.b -p data.txt --input-format json)" = 1
test "$(propertyhelper run -f build.xml | tr '\n' ' ')" = "a3 b3 "
status=0; echo '$NONE' | propertyhelper expand --syntax compose --strict || status=$?; test $status = 1
echo ok

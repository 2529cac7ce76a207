set -e
cd "$(dirname "$0")/config"
test "$(propertyhelper get URL)" = "https://localhost/"
test "$(SHOP_HOST=db propertyhelper get URL)" = "https://db/"
test "$(echo '%{only} %{lease}' | propertyhelper expand)" = "HOST+card.*+URL 500-db"
propertyhelper list --mask | grep -qx 'card.pin=\*\*\*'
propertyhelper list --mask | grep -qx 'lease=\*\*\*'
propertyhelper list --mask | grep -qx 'token.url=/login'
echo '%{HOST} # %{NONE}' > page.txt
propertyhelper check page.txt
test "$(propertyhelper get shop.note --config spring.json)" = "size 2"
test "$(propertyhelper get shop.note --no-config --syntax spring -p spring)" = "size 1"
cd ../files
propertyhelper explain URL --no-config -p app.env | grep -q 'shop:\*\*\*@db'
propertyhelper explain URL --no-config -p app.env --reveal | grep -q 'shop:hunter2@db'
test "$(propertyhelper get URL --no-config --syntax dotenv -p app.env)" = "postgres://shop:hunter2@db/shop"
test "$(propertyhelper get db --json --no-config -p app.yaml -Ddb.port=6000 | tr -d ' \n')" = '{"host":"h","port":6000}'
propertyhelper list --format tree --no-config -p app.yaml | tr -d ' \n' | grep -q '"hosts":\["a","b"\]'
test "$(echo 'peers: ${hosts}' | propertyhelper expand --no-config --escape yaml -p app.yaml)" = "peers: [a, b]"
test "$(echo '${a}' | propertyhelper expand --no-config --escape html '-Da=<b>')" = "&lt;b&gt;"
test "$(yes 'TO $OWNER;' | head -n 120000 | OWNER=shop propertyhelper expand --no-config --syntax envsubst | uniq)" = "TO shop;"
echo ok

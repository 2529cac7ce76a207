#!/bin/sh
set -e
propertyhelper expand examples/nginx.conf.template --syntax envsubst --only PORT --strict -o nginx.conf
exec propertyhelper exec -p examples/app.env --strict -- "$@"

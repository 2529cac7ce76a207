FROM node:24-slim
WORKDIR /app
COPY tarballs/propertyhelper-[0-9]*.tgz ./
RUN npm install --global ./propertyhelper-*.tgz
COPY examples/entrypoint.sh examples/nginx.conf.template examples/app.env examples/
# The entry point writes nginx.conf here.
RUN chown node .
USER node
ENTRYPOINT ["examples/entrypoint.sh"]
CMD ["cat", "nginx.conf"]

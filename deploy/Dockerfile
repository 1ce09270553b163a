# From the repository's root: docker build -f deploy/Dockerfile -t tailgrid .
FROM node:20-bookworm-slim AS build
WORKDIR /build
COPY .npmrc package.json package-lock.json ./
COPY packages packages
COPY services services
COPY scripts scripts
RUN npm ci --include=dev --ignore-scripts --no-audit
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit && rm -r node_modules/@tailgrid

FROM node:20-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY package.json LICENSE ./
COPY bin bin
COPY examples examples
USER 1000:1000
ENTRYPOINT ["node", "bin/tailgrid.js"]
CMD ["--help"]

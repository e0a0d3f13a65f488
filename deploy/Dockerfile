# Build from the repository's root: docker build -f deploy/Dockerfile -t fleet .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o "$APP_UID" /data
USER $APP_UID
VOLUME /data
EXPOSE 5080
ENTRYPOINT ["dotnet", "/app/fleet.dll"]
CMD ["serve", "--data", "/data", "--urls", "http://0.0.0.0:5080"]

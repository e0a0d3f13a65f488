namespace Fleet.Storage.Databases;

/// <summary>The database cannot be used as it is. The message says why, and nothing in it was changed.</summary>
internal sealed class UnusableDatabaseException(string message) : Exception(message);
